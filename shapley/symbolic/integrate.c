#include "shapley/symbolic/integrate.h"

#include "base/parallel.h"
#include "shapley/rational.h"
#include "shapley/symbolic/derivatives.h"
#include "shapley/symbolic/field.h"

/* A pass over that many nodes takes as long as a step of building. */
enum { NODES_PER_STEP = 4, PATIENCE = 10 };

typedef struct integration {
    onus_context *context;
    const onus_function *function;
    onus_index index;
    onus_kernel kernel;
    uint32_t depth;
    uint32_t point_count; /* The Shapley value is a weighted sum at that many roots of unity. */
    onus_indices primes;
    uint32_t *residues; /* Per actor and prime: of its value. */
    struct worker {
        onus_derivatives derivatives;
        uint32_t *coefficients;
    } * workers;
} integration;

static bool measure_depth(integration *integration)
{
    ONUS_SCRATCH(scratch, integration->context);
    const onus_function *function = integration->function;
    uint32_t *depths = ONUS_NEW(&scratch, uint32_t, function->node_count);
    if (depths == NULL)
        return false;
    for (uint32_t node = ONUS_BDD_FIRST_NODE; node < function->node_count; node++) {
        const uint32_t low = depths[function->nodes[node].low];
        const uint32_t high = depths[function->nodes[node].high];
        depths[node] = 1 + (low > high ? low : high);
        if (!onus_tick(integration->context, node))
            return false;
    }
    integration->depth = depths[function->root];
    return true;
}

/* The denominator is lcm(1 .. depth) < 2^(3 depth / 2) (Rosser and Schoenfeld), or 2^depth. */
static size_t denominator_bits(const integration *integration)
{
    return (size_t)integration->depth * (integration->index == ONUS_SHAPLEY ? 3 : 2) / 2 + 2;
}

static bool find_primes(onus_pool *pool, integration *integration)
{
    uint32_t prime = UINT32_C(1) << (ONUS_PRIME_BITS + 1);
    while (integration->primes.count * ONUS_PRIME_BITS < denominator_bits(integration)) {
        prime = onus_prime_below(prime, integration->point_count);
        if (prime == 0)
            return ONUS_FAIL(pool->context, ONUS_TOO_LARGE,
                             "a single outcome depends on %u actors, too many for exact fractions",
                             integration->depth);
        if (!onus_poll(pool->context) || !ONUS_PUSH(pool, &integration->primes, prime))
            return false;
    }
    return true;
}

static bool prepare_worker(onus_pool *pool, const integration *integration, struct worker *worker)
{
    const onus_function *function = integration->function;
    worker->coefficients = ONUS_NEW(pool, uint32_t, integration->point_count);
    worker->derivatives = (onus_derivatives){
        .context = pool->context,
        .nodes = function->nodes,
        .node_count = function->node_count,
        .coefficients = worker->coefficients,
        .coefficient_count = integration->index == ONUS_SHAPLEY ? integration->depth : 1,
        .wins = onus_allocate_aligned(pool, function->node_count, sizeof(onus_residues)),
        .reaches = onus_allocate_aligned(pool, function->node_count, sizeof(onus_residues)),
        .sums = onus_allocate_aligned(pool, function->actor_count, sizeof(onus_residues)),
    };
    return worker->coefficients != NULL && worker->derivatives.wins != NULL &&
           worker->derivatives.reaches != NULL && worker->derivatives.sums != NULL;
}

/* With m points, the weight of x is the sum of x^-k / (m (k + 1)) over k below the depth. For
 * Banzhaf all points are 1/2, and only k = 0 is used. */
static bool integrate_modulo(void *data, uint32_t worker_number, uint64_t task)
{
    const integration *integration = data;
    struct worker *worker = &integration->workers[worker_number];
    onus_derivatives *derivatives = &worker->derivatives;
    const uint32_t prime = derivatives->prime = integration->primes.items[task];
    const uint32_t one = (uint32_t)((UINT64_C(1) << 32) % prime);
    for (uint32_t at = 0; at < derivatives->coefficient_count; at++) {
        const uint32_t divisor =
            onus_multiply(integration->point_count, derivatives->coefficient_count - at, prime);
        worker->coefficients[at] = onus_multiply(one, onus_invert(divisor, prime), prime);
    }
    const bool shapley = integration->index == ONUS_SHAPLEY;
    const uint32_t root = shapley ? onus_root_of_unity(integration->point_count, prime) : 1;
    const uint32_t inverse_root = onus_invert(root, prime);
    uint32_t point = shapley ? one : onus_multiply(one, (prime + 1) / 2, prime);
    uint32_t argument = one;
    for (uint32_t done = 0; done < integration->point_count; done += ONUS_POINTS) {
        for (uint32_t lane = 0; lane < ONUS_POINTS; lane++) {
            derivatives->points.at[lane] = point = onus_multiply(point, root, prime);
            derivatives->arguments.at[lane] = argument =
                onus_multiply(argument, inverse_root, prime);
        }
        if (!ONUS_PICK_KERNEL(integration->kernel, onus_add_derivatives)(derivatives) ||
            !onus_poll(integration->context))
            return false;
    }
    const uint32_t inverse_one = onus_invert(one, prime);
    for (uint32_t actor = 0; actor < integration->function->actor_count; actor++) {
        onus_residues *sums = &derivatives->sums[integration->function->levels[actor]];
        uint64_t sum = 0;
        for (uint32_t lane = 0; lane < ONUS_POINTS; lane++)
            sum += sums->at[lane];
        *sums = (onus_residues){0};
        integration->residues[actor * integration->primes.count + task] =
            onus_multiply((uint32_t)(sum % prime), inverse_one, prime);
    }
    onus_progress(integration->context, "weighing",
                  (double)task / (double)integration->primes.count);
    return true;
}

/* Multiplies each actor's residues by the common denominator, and turns them into the digits of
 * the numerator: the sum of each digit times the product of all primes but its own. */
static bool scale_residues(const integration *integration, mpz_ptr denominator, mpz_ptr product,
                           mpz_ptr others)
{
    const onus_indices *primes = &integration->primes;
    mpz_set_ui(denominator, 1);
    for (uint32_t factor = 1; factor <= integration->depth; factor++) {
        if (integration->index == ONUS_SHAPLEY)
            mpz_lcm_ui(denominator, denominator, factor);
        else
            mpz_mul_2exp(denominator, denominator, 1);
    }
    mpz_set_ui(product, 1);
    for (size_t at = 0; at < primes->count; at++)
        mpz_mul_ui(product, product, primes->items[at]);
    for (size_t at = 0; at < primes->count && onus_poll(integration->context); at++) {
        const uint32_t prime = primes->items[at];
        mpz_divexact_ui(others, product, prime);
        const uint32_t scale =
            onus_multiply((uint32_t)mpz_fdiv_ui(denominator, prime),
                          onus_invert((uint32_t)mpz_fdiv_ui(others, prime), prime), prime);
        for (uint32_t actor = 0; actor < integration->function->actor_count; actor++) {
            uint32_t *residue = &integration->residues[actor * primes->count + at];
            *residue = onus_multiply(*residue, scale, prime);
        }
    }
    return onus_poll(integration->context);
}

static bool reconstruct(onus_pool *pool, const integration *integration, onus_values *values)
{
    const onus_indices *primes = &integration->primes;
    const size_t reserved = onus_reserve_numbers(pool->context, 32 * primes->count);
    if (reserved == 0)
        return false;
    mpz_t denominator;
    mpz_t product;
    mpz_t others;
    mpq_t value;
    mpz_inits(denominator, product, others, NULL);
    mpq_init(value);
    bool going = scale_residues(integration, denominator, product, others);
    for (uint32_t actor = 0; going && actor < values->actor_count; actor++) {
        mpq_set_ui(value, 0, 1);
        mpz_set_ui(others, 1);
        for (size_t at = 0; at < primes->count; at++) {
            mpz_mul_ui(mpq_numref(value), mpq_numref(value), primes->items[at]);
            mpz_addmul_ui(mpq_numref(value), others,
                          integration->residues[actor * primes->count + at]);
            mpz_mul_ui(others, others, primes->items[at]);
        }
        mpz_mod(mpq_numref(value), mpq_numref(value), product);
        mpz_set(mpq_denref(value), denominator);
        mpq_canonicalize(value);
        going = onus_set_exact(pool, values, actor, value) && onus_poll(pool->context);
    }
    mpz_clears(denominator, product, others, NULL);
    mpq_clear(value);
    onus_refund(pool->context, reserved);
    return going;
}

bool onus_integrate(onus_pool *pool, const onus_function *function, onus_index index,
                    onus_kernel kernel, uint64_t effort, onus_values *values)
{
    ONUS_SCRATCH(scratch, pool->context);
    integration integration = {
        .context = pool->context, .function = function, .index = index, .kernel = kernel};
    *values = (onus_values){.engine = ONUS_SYMBOLIC};
    if (!measure_depth(&integration) || !onus_exact_values(pool, values, function->actor_count))
        return false;
    if (integration.depth == 0)
        return true;
    const uint32_t passes =
        index == ONUS_SHAPLEY ? (integration.depth + ONUS_POINTS - 1) / ONUS_POINTS : 1;
    integration.point_count = passes * ONUS_POINTS;
    const double steps = (double)passes * function->node_count / NODES_PER_STEP *
                         (double)denominator_bits(&integration) / ONUS_PRIME_BITS;
    if (steps > PATIENCE * (double)effort || !find_primes(&scratch, &integration))
        return false;
    const size_t vectors = 2 * (size_t)function->node_count + function->actor_count;
    const uint32_t worker_count =
        onus_affordable(pool->context, onus_worker_count(pool->context, integration.primes.count),
                        vectors * sizeof(onus_residues));
    integration.workers = onus_allocate_aligned(&scratch, worker_count, sizeof(struct worker));
    integration.residues =
        ONUS_NEW(&scratch, uint32_t, function->actor_count * integration.primes.count);
    if (integration.workers == NULL || integration.residues == NULL)
        return false;
    for (uint32_t worker = 0; worker < worker_count; worker++)
        if (!prepare_worker(&scratch, &integration, &integration.workers[worker]))
            return false;
    return onus_parallel(pool->context, worker_count, integration.primes.count, integrate_modulo,
                         &integration) &&
           reconstruct(pool, &integration, values);
}
