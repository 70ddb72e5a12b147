// The tolerances of this folder, with their reasons.
#pragma once

// Relative to a route's cost: routes this close are tied, and the leader picks. Ten times the LP's
// tolerance, so that a tie which an LP has made is seen, and a hundredth of what verification
// allows.
#define ROUTE_TIE 1e-8
// Relative: sums of arc lengths this close may be the same number, so neither route dominates by
// it.
#define ROUTE_ROUNDING 1e-12
// A row that misses a product's envelope by less, in scaled units, is met as well as the LP can.
#define LEAST_ENVELOPE_GAP 1e-8
// A factor's range, in scaled units, below which splitting it only moves rounding about.
#define NARROWEST_FACTOR 1e-7
// A factor with a bound beyond this gets no envelope: its rows would be all rounding.
#define LARGEST_FACTOR 1e9
// Of the gap that the user allows: products that are off by less in all are not branched on.
#define NEGLIGIBLE_SHARE_OF_GAP 0.2
// Of a factor's size: the least implied bound, other than 0, in the rows that the LP is scaled by.
// The node's own envelopes make up for the difference.
#define LEAST_IMPLIED_BOUND 0x1p-8
