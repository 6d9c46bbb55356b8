\ The cheapest day's food, in portions, with enough energy and protein and not too much fat.
Minimize
 price: 0.5 oats + 1.5 beans + 2 cheese + 6 salmon
Subject To
 energy:  400 oats + 300 beans + 400 cheese + 300 salmon >= 2000
 protein:  10 oats +  20 beans +  25 cheese +  30 salmon >= 90
 fat:       5 oats +   1 beans +  30 cheese +  15 salmon <= 70
Bounds
 oats <= 3
End
