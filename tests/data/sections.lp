\ The model of sections.mps; sections.aux names its follower.
Maximize
 gain: x + 2 k + b - y1
       + y2 + f + 10
Subject To
 cap: x + 2k =< 7.5
 floor: -3 <= y1 - x <= 17
 band: -3 <= y1 - y2 <= 2
 link: y3 = -4
Bounds
 -inf <= x <= 2
 1 <= k <= 3
 f = 0.5
 y1 free
 y2 Free
 y3 >= -infinity
Generals
 k
Binaries
 b
End
