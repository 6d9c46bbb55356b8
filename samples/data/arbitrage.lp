\ Unbounded: changing money round the three currencies ends with more than it took.
Maximize
 euros_gained: 1.25 pounds_sold - euros_sold
Subject To
 dollars: 1.25 euros_sold - dollars_sold >= 0
 pounds:  0.8 dollars_sold - pounds_sold >= 0
End
