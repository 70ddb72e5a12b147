#include "formulation/integer/choice.h"

#include "formulation/integer/formulation.h"
#include "formulation/integer/interdiction/formulation.h"
#include "formulation/integer/interdiction/game.h"
#include "model/integer_follower.h"

static bool is_ours(FormulationChoice choice) {
    return choice == FORMULATION_INTEGER || choice == FORMULATION_DOWN_CLOSED;
}

bool integer_is_asked(const Problem *problem, const Settings *settings) {
    return is_ours(settings->formulation) || has_integer_follower(problem);
}

static char *describe(const Game *game, bool is_game) {
    int linking = 0;
    for (int f = 0; f < game->high.followers.count; f++)
        linking += game->high.followers.at[f].linking.count;
    return mem_format("%s, %d linking variable%s",
                      is_game ? "down-closed interdiction" : "integer follower", linking,
                      linking == 1 ? "" : "s");
}

bool integer_choose(const Problem *problem, Settings *settings, char **findings, Error *error) {
    FormulationChoice forced = settings->formulation;
    if (!has_integer_follower(problem))
        return FAIL_INPUT(error, problem->path, 0,
                          "--formulation %s is for a follower with integer variables, and this "
                          "problem has none",
                          formulation_choice_name(forced));
    if (forced != FORMULATION_AUTO && !is_ours(forced))
        return FAIL_INPUT(error, problem->path, 0,
                          "--formulation %s needs continuous followers; leave it out, or pass "
                          "--relax follower",
                          formulation_choice_name(forced));
    if (!admits_integer_followers(problem, error))
        return false;
    Game game;
    const char *fault = game_recognise(&game, problem);
    bool is_game = !fault && forced != FORMULATION_INTEGER;
    bool fits = is_game || forced != FORMULATION_DOWN_CLOSED;
    settings->formulation = is_game ? FORMULATION_DOWN_CLOSED : FORMULATION_INTEGER;
    *findings = fits ? describe(&game, is_game) : NULL;
    game_free(&game);
    return fits || FAIL_INPUT(error, problem->path, 0,
                              "--formulation down-closed does not fit, since %s; --formulation "
                              "integer takes this problem",
                              fault);
}

Formulation integer_open(const Problem *problem, const Settings *settings, TaskHost *host) {
    return settings->formulation == FORMULATION_DOWN_CLOSED
               ? interdiction_game_formulation(problem, settings, host)
               : integer_formulation(problem, settings, host);
}
