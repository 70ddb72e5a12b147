// Independent linear followers are one follower with several blocks, and a switch is four linear
// rows. So such a problem can have every formulation of a plain follower.
#pragma once

#include "model/problem.h"

// True for a problem with a linear leader whose follower is not plain, but can be made so.
bool has_plain_form(const Problem *problem);
// It has the same responses. Indices and `factors` are as for problem_without_switches.
Problem *plain_form(const Problem *problem, Indices *factors);
