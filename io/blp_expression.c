// sum     = product {("+" | "-") product}
// product = signed {("*" | "/") signed | power, directly after a number}
// signed  = ("+" | "-") signed | power
// power   = atom ["^" signed]
// atom    = number | variable | "dual" "(" row ")" | [function] "(" sum ")"
#include "io/blp_expression.h"

#include "base/nearest.h"
#include "io/blp_habits.h"

#include <math.h>

const char *const BLP_FUNCTIONS[] = {"exp", "log", "sqrt", "sin", "cos", "abs", NULL};
const char *const BLP_KINDS[] = {"integer", "binary", NULL};
const char *const BLP_INFINITY[] = {"inf", "infinity", "∞", NULL};

typedef struct {
    Lexer *lexer;
    Draft *draft;
    Expression *tape;
    int depth;
} Parser;

static bool parse_sum(Parser *parser);
static bool parse_signed(Parser *parser);

static int last_node(const Parser *parser) {
    return parser->tape->count - 1;
}

// Applies an operation to `left` and the last node, or to the last node alone.
static bool combine(Parser *parser, Operation operation, int left) {
    Expression *tape = parser->tape;
    int last = last_node(parser);
    if (operation == OP_DIVIDE && expression_is_constant(tape, last) &&
        tape->at[last].constant == 0)
        return TEXT_FAIL(parser->lexer->text, "division by zero");
    int node = left == NO_NODE ? expression_apply(tape, operation, last, NO_NODE)
                               : expression_apply(tape, operation, left, last);
    if (operation != OP_NEGATE && !isfinite(tape->at[node].constant))
        return TEXT_FAIL(parser->lexer->text, "a constant in this expression is not finite");
    return true;
}

static bool parse_parenthesised(Parser *parser) {
    Lexer *lexer = parser->lexer;
    if (lexer->kind != TOKEN_OPEN)
        return lexer_expected(lexer, "'('");
    if (!lexer_advance(lexer) || !parse_sum(parser))
        return false;
    return lexer->kind == TOKEN_CLOSE ? lexer_advance(lexer) : lexer_expected(lexer, "')'");
}

static bool refuse_name(const Lexer *lexer) {
    Nearest nearest = {.word = lexer->word};
    bool called = *lexer->text->next == '(';
    for (int f = 0; called && BLP_FUNCTIONS[f]; f++)
        nearest_consider(&nearest, BLP_FUNCTIONS[f]);
    if (!called)
        nearest_consider_table(&nearest, lexer->variables);
    return TEXT_FAIL(lexer->text, "unknown %s '%s'%s", called ? "function" : "variable",
                     lexer->word, nearest_hint(&nearest));
}

static bool parse_dual(Parser *parser) {
    Lexer *lexer = parser->lexer;
    bool at_parenthesis = lexer_advance(lexer);
    if (!at_parenthesis || !lexer_advance(lexer))
        return false;
    if (lexer->kind != TOKEN_NAME)
        return lexer_expected(lexer, "a row's name");
    expression_variable(parser->tape, draft_dual(parser->draft, lexer->text, lexer->word));
    return lexer_advance(lexer) &&
           (lexer->kind == TOKEN_CLOSE ? lexer_advance(lexer) : lexer_expected(lexer, "')'"));
}

static bool parse_name(Parser *parser) {
    Lexer *lexer = parser->lexer;
    if (lexer_at_dual(lexer))
        return parse_dual(parser);
    int function = lexer_keyword(lexer, BLP_FUNCTIONS);
    if (function >= 0)
        return lexer_advance(lexer) && parse_parenthesised(parser) &&
               combine(parser, (Operation)(OP_EXP + function), NO_NODE);
    int variable = names_find(lexer->variables, lexer->word);
    if (lexer_keyword(lexer, BLP_INFINITY) >= 0)
        expression_constant(parser->tape, INFINITY);
    else if (variable != NAME_UNKNOWN)
        expression_variable(parser->tape, variable);
    else
        return habit_check_unknown(lexer, parser->draft->problem) && refuse_name(lexer);
    return lexer_advance(lexer);
}

static bool parse_atom(Parser *parser) {
    Lexer *lexer = parser->lexer;
    if (lexer->kind == TOKEN_NAME)
        return parse_name(parser);
    if (lexer->kind == TOKEN_OPEN)
        return parse_parenthesised(parser);
    if (lexer->kind != TOKEN_NUMBER)
        return lexer_expected(lexer, "a number, a variable or '('");
    expression_constant(parser->tape, lexer->number);
    return lexer_advance(lexer);
}

static bool parse_power(Parser *parser) {
    if (!parse_atom(parser))
        return false;
    int base = last_node(parser);
    return parser->lexer->kind != TOKEN_POWER ||
           (lexer_advance(parser->lexer) && parse_signed(parser) &&
            combine(parser, OP_POWER, base));
}

// Every recursion of the grammar passes through here.
static bool parse_signed(Parser *parser) {
    Lexer *lexer = parser->lexer;
    if (++parser->depth > MAX_NESTING)
        return TEXT_FAIL(lexer->text, "the expression nests deeper than the limit of %d",
                         MAX_NESTING);
    TokenKind sign = lexer->kind;
    bool parsed = sign != TOKEN_PLUS && sign != TOKEN_MINUS
                      ? parse_power(parser)
                      : lexer_advance(lexer) && parse_signed(parser) &&
                            (sign == TOKEN_PLUS || combine(parser, OP_NEGATE, NO_NODE));
    parser->depth--;
    return parsed;
}

static bool parse_product(Parser *parser) {
    Lexer *lexer = parser->lexer;
    if (!parse_signed(parser))
        return false;
    for (;;) {
        TokenKind kind = lexer->kind;
        bool implied =
            lexer->previous == TOKEN_NUMBER && (kind == TOKEN_NAME || kind == TOKEN_OPEN);
        if (!implied && kind != TOKEN_TIMES && kind != TOKEN_OVER)
            return true;
        if (implied && lexer_keyword(lexer, BLP_KINDS) >= 0)
            return true;
        int left = last_node(parser);
        if (!(implied || lexer_advance(lexer)) || !parse_signed(parser) ||
            !combine(parser, kind == TOKEN_OVER ? OP_DIVIDE : OP_MULTIPLY, left))
            return false;
    }
}

static bool parse_sum(Parser *parser) {
    Lexer *lexer = parser->lexer;
    if (!parse_product(parser))
        return false;
    while (lexer->kind == TOKEN_PLUS || lexer->kind == TOKEN_MINUS) {
        Operation operation = lexer->kind == TOKEN_PLUS ? OP_ADD : OP_SUBTRACT;
        int left = last_node(parser);
        if (!lexer_advance(lexer) || !parse_product(parser) || !combine(parser, operation, left))
            return false;
    }
    return true;
}

bool blp_parse_expression(Lexer *lexer, Draft *draft, Expression *expression) {
    Parser parser = {lexer, draft, expression, 0};
    return parse_sum(&parser);
}
