#include "model/products.h"

static bool same_affine(const Summands *a, const Summands *b) {
    bool same = a->constant == b->constant && a->terms.count == b->terms.count;
    for (int t = 0; same && t < a->terms.count; t++)
        same = a->terms.at[t].variable == b->terms.at[t].variable &&
               a->terms.at[t].coefficient == b->terms.at[t].coefficient;
    return same;
}

static bool add_product(const Expression *expression, Part part, Products *products) {
    const ExpressionNode *node = &expression->at[part.node];
    bool squared = node->operation == OP_POWER && expression_is_constant(expression, node->right) &&
                   expression->at[node->right].constant == 2;
    if (!squared && node->operation != OP_MULTIPLY)
        return false;
    Product product = {part.weight,
                       {expression_summands(expression, node->left),
                        expression_summands(expression, squared ? node->left : node->right)},
                       false};
    product.is_square = same_affine(&product.factor[0], &product.factor[1]);
    PUSH(*products, product);
    return !product.factor[0].parts.count && !product.factor[1].parts.count;
}

bool products_of(const Expression *expression, Products *products) {
    *products = (Products){0};
    Summands sum = expression_summands(expression, expression->count - 1);
    bool quadratic = true;
    for (int p = sum.parts.count - 1; p >= 0 && quadratic; p--)
        quadratic = add_product(expression, sum.parts.at[p], products);
    summands_free(&sum);
    if (!quadratic)
        products_free(products);
    return quadratic;
}

void products_free(Products *products) {
    for (int p = 0; p < products->count; p++)
        for (int f = 0; f < 2; f++)
            summands_free(&products->at[p].factor[f]);
    free(products->at);
    *products = (Products){0};
}

static DecimalSum weighted(const Product *product, double first, double second) {
    return sum_times(sum_times(sum_of(product->weight), sum_of(first)), sum_of(second));
}

// What the constants give: all but the monomials. The terms are left unmerged.
static void add_affine_part(const Products *products, double *constant, TermList *terms) {
    DecimalSum total = sum_of(*constant);
    for (int p = 0; p < products->count; p++) {
        const Product *product = &products->at[p];
        total = sum_plus(
            total, weighted(product, product->factor[0].constant, product->factor[1].constant));
        for (int f = 0; f < 2; f++) {
            const TermList *own = &product->factor[f].terms;
            double other = product->factor[1 - f].constant;
            for (int t = 0; product->weight != 0 && other != 0 && t < own->count; t++)
                PUSH(*terms, (Term){own->at[t].variable,
                                    sum_value(weighted(product, other, own->at[t].coefficient))});
        }
    }
    *constant = sum_value(total);
}

static int by_pair(const void *first, const void *second) {
    const Monomial *a = first, *b = second;
    if (a->first != b->first || a->second != b->second)
        return a->first != b->first ? a->first - b->first : a->second - b->second;
    return (a->coefficient > b->coefficient) - (a->coefficient < b->coefficient);
}

void polynomial_merge_monomials(Polynomial *polynomial) {
    Monomial *all = polynomial->monomials.at;
    int count = polynomial->monomials.count, kept = 0;
    if (count > 1)
        qsort(all, (size_t)count, sizeof(Monomial), by_pair);
    for (int i = 0; i < count;) {
        Monomial sum = {all[i].first, all[i].second, 0};
        DecimalSum total = {0};
        for (; i < count && all[i].first == sum.first && all[i].second == sum.second; i++)
            sum_add_term(&total, all[i].coefficient);
        sum.coefficient = sum_value(total);
        if (sum.coefficient != 0)
            all[kept++] = sum;
    }
    polynomial->monomials.count = kept;
}

static void multiply_out(const Product *product, Polynomial *polynomial) {
    const TermList *left = &product->factor[0].terms, *right = &product->factor[1].terms;
    for (int l = 0; l < left->count; l++)
        for (int r = 0; r < right->count; r++) {
            int a = left->at[l].variable, b = right->at[r].variable;
            DecimalSum coefficient =
                weighted(product, left->at[l].coefficient, right->at[r].coefficient);
            PUSH(polynomial->monomials,
                 (Monomial){a < b ? a : b, a < b ? b : a, sum_value(coefficient)});
        }
}

Polynomial products_expand(const Products *products) {
    Polynomial polynomial = {0};
    add_affine_part(products, &polynomial.constant, &polynomial.terms);
    terms_merge(&polynomial.terms);
    for (int p = 0, merged = 0; p < products->count; p++) {
        multiply_out(&products->at[p], &polynomial);
        if (polynomial.monomials.count > 2 * merged + (1 << 16)) {
            polynomial_merge_monomials(&polynomial);
            merged = polynomial.monomials.count;
        }
    }
    polynomial_merge_monomials(&polynomial);
    return polynomial;
}

void polynomial_free(Polynomial *polynomial) {
    free(polynomial->terms.at);
    free(polynomial->monomials.at);
}
