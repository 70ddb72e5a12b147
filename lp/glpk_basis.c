// GLPK's factorisation fails an assertion on a structurally singular basis. So a guessed basis is
// first cut down to columns that can each be matched with a nonbasic row of their own.
#include "lp/glpk_support.h"

enum { UNMATCHED = -1, LONGEST_CHAIN = 200 };

typedef struct {
    const LpData *data;
    const bool *basic;
    int *row_of;  // by column
    int *visited; // by column: the last row whose search came by, from 1
    int search;
} Matching;

static bool match_row(Matching *matching, int row, int depth) {
    const TermList *terms = &matching->data->rows.at[row].terms;
    for (int displace = 0; displace <= (depth < LONGEST_CHAIN); displace++)
        for (int t = 0; t < terms->count; t++) {
            int column = terms->at[t].variable, holder = matching->row_of[column];
            if (!matching->basic[column] || matching->visited[column] == matching->search ||
                (holder != UNMATCHED && !displace))
                continue;
            matching->visited[column] = matching->search;
            if (holder == UNMATCHED || match_row(matching, holder, depth + 1)) {
                matching->row_of[column] = row;
                return true;
            }
        }
    return false;
}

void glpk_guess_basis(glp_prob *problem, const LpData *data, const bool *basic,
                      const bool *at_upper) {
    int columns = data->columns.count;
    Matching matching = {data, basic, NEW(int, columns), NEW(int, columns), 0};
    for (int j = 0; j < columns; j++)
        matching.row_of[j] = UNMATCHED;
    for (int i = 0; i < data->rows.count; i++) {
        int k = columns + i;
        matching.search = i + 1;
        bool nonbasic = !basic[k] && match_row(&matching, i, 0);
        glpk_set_status(problem, k, nonbasic ? (at_upper[k] ? GLP_NU : GLP_NL) : GLP_BS);
    }
    for (int j = 0; j < columns; j++)
        glpk_set_status(problem, j,
                        matching.row_of[j] == UNMATCHED ? (at_upper[j] ? GLP_NU : GLP_NL) : GLP_BS);
    free(matching.row_of);
    free(matching.visited);
}
