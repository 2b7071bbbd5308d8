/* An expensive integrand spread over MPI ranks through the batch callback.
 *
 *     mpicc mpi_batch.c $(pkg-config --cflags --libs quadrel) -lm && mpirun -n 2 ./a.out
 *
 * Every rank runs the integrator. It is deterministic, so all ask for the same points; each
 * evaluates its share, and they swap the values. Nothing is summed across ranks, so the result
 * has the same bits however many there are. */
#include <math.h>
#include <mpi.h>
#include <quadrel.h>
#include <stdio.h>
#include <stdlib.h>

#define PI 3.14159265358979323846
#define TOLERANCE 1e-10

typedef struct {
    int rank, ranks;
    int *starts, *counts; /* Each rank's share of the batch in hand. */
    size_t evals;         /* Made by this rank. */
} team;

/* exp(-x) J0(x) / sqrt(x), with the Bessel function worked out the slow way. */
static double expensive(double x) {
    enum { ANGLES = 20000 };
    double sum = 0;
    for (int k = 0; k < ANGLES; k++) sum += cos(x * sin(PI * (k + 0.5) / ANGLES));
    return exp(-x) * sum / ANGLES / sqrt(x);
}

static int share_out(size_t n, const double *x, double *f, void *data) {
    team *t = data;
    for (int rank = 0; rank < t->ranks; rank++) {
        t->starts[rank] = (int)n * rank / t->ranks;
        t->counts[rank] = (int)n * (rank + 1) / t->ranks - t->starts[rank];
    }
    int start = t->starts[t->rank], count = t->counts[t->rank];
    for (int i = start; i < start + count; i++) f[i] = expensive(x[i]);
    t->evals += (size_t)count;
    return MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DOUBLE, f, t->counts, t->starts, MPI_DOUBLE,
                          MPI_COMM_WORLD) != MPI_SUCCESS;
}

/* The integral of `expensive` from 0 up is sqrt(pi) 2^(-1/4) P_(-1/2)(2^(-1/2)), and that
 * Legendre function is the reciprocal of an arithmetic-geometric mean. */
static double exact(void) {
    double a = 1, g = cos(PI / 8);
    for (int step = 0; step < 5; step++) {
        double mean = (a + g) / 2;
        g = sqrt(a * g);
        a = mean;
    }
    return sqrt(PI / sqrt(2)) / a;
}

int main(int argc, char **argv) {
    team t = {0};
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &t.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &t.ranks);
    t.starts = calloc(2 * (size_t)t.ranks, sizeof(int));
    if (!t.starts) MPI_Abort(MPI_COMM_WORLD, 1);
    t.counts = t.starts + t.ranks;

    quadrel_report report = QUADREL_REPORT_INIT;
    int status = quadrel_integrate_batch(share_out, &t, 0, INFINITY, 0, TOLERANCE, NULL, &report);
    if (t.rank == 0) {
        printf("integral %.17g, error %.17g, %zu evaluations\n", report.value, report.error,
               report.evals);
        printf("rank 0 of %d made %zu\n", t.ranks, t.evals);
    }

    free(t.starts);
    MPI_Finalize();
    return status != QUADREL_SUCCESS || !(fabs(report.value / exact() - 1) <= TOLERANCE);
}
