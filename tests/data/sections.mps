* Every section and bound type. The leader gains 10 + x + 2 k + b - y1 + y2 + f.
NAME          sections
OBJSENSE
    MAX
ROWS
 L  cap
 N  gain
 N  unused
 G  floor
 E  band
 E  link
COLUMNS
    x         gain       1   cap        1
    x         floor     -1   unused     9
    M1        'MARKER'       'INTORG'
    k         gain       2   cap        2
    b         gain       1
    M2        'MARKER'       'INTEND'
    f         gain       1
    y1        gain      -1   floor      1
    y1        band       1
    y2        gain       1   band      -1
    y3        link       1
RHS
    rhs       gain     -10   cap      7.5
    rhs       floor     -3   band       2
    link      -4
RANGES
    rng       band      -5   floor     20
BOUNDS
 MI bnd       x
 UP bnd       x          2
 LI bnd       k          1
 UI bnd       k          3
 FX bnd       f        0.5
 FR bnd       y1
 LO bnd       y2     -1e30
 PL bnd       y2
 FR bnd       y3
ENDATA
