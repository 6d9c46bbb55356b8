\ Infeasible: the two orders need 46 hours at the lathe, which has 40.
Maximize
 profit: 30 tables + 12 chairs
Subject To
 lathe:       3 tables + chairs <= 40
 timber:      5 tables + 2 chairs <= 200
 table_order: tables >= 10
 chair_order: chairs >= 16
End
