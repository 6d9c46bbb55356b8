* A bakery's morning: the most income from loaves and cakes, with limited oven hours and flour, and at most 15 cakes.
NAME BAKERY FREE
OBJSENSE
    MAX
ROWS
 N income
 L oven
 L flour
 L icing
COLUMNS
 loaves income 4 oven 1
 loaves flour 2
 cakes income 9 oven 3
 cakes flour 1 icing 1
RHS
 limits oven 60 flour 70
 limits icing 25
BOUNDS
 UP caps cakes 15
ENDATA
