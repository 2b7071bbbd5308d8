/* Quadrel: one-dimensional adaptive quadrature. SPDX-License-Identifier: MIT OR Apache-2.0 */

#ifndef QUADREL_H
#define QUADREL_H

/* Generated from src/ffi/native by `make header`. Do not edit. */

#include <stddef.h>
#include <stdint.h>

/**
 * How a call ended. Codes below 32 come with the best value found and an honest error.
 * Codes from 32 up name a bad argument, and the integrand was not called.
 */
typedef enum quadrel_status {
    /**
     * The tolerance was met.
     */
    QUADREL_SUCCESS = 0,
    /**
     * The budget of evaluations is used up.
     */
    QUADREL_EVALUATION_LIMIT = 1,
    /**
     * The storage for subintervals is used up.
     */
    QUADREL_STORAGE_LIMIT = 2,
    /**
     * Noise, cancellation or the spacing of the doubles hides the digits asked for.
     */
    QUADREL_ROUNDOFF = 3,
    /**
     * The integral does not exist, or converges too slowly to tell.
     */
    QUADREL_DIVERGENT = 4,
    /**
     * The integrand is NaN or infinite over a stretch that matters.
     */
    QUADREL_NOT_FINITE = 5,
    /**
     * The integrand could not be resolved near some point, or towards infinity.
     */
    QUADREL_UNRESOLVED = 6,
    /**
     * A callback asked to stop.
     */
    QUADREL_CANCELLED = 7,
    /**
     * An allocation failed.
     */
    QUADREL_OUT_OF_MEMORY = 8,
    /**
     * The integrand is a null pointer.
     */
    QUADREL_NULL_INTEGRAND = 32,
    /**
     * A required output is a null pointer.
     */
    QUADREL_NULL_OUTPUT = 33,
    /**
     * A limit is NaN, or is not allowed by this routine.
     */
    QUADREL_INVALID_LIMITS = 34,
    /**
     * A tolerance is NaN or negative, or the two ask for nothing attainable.
     */
    QUADREL_INVALID_TOLERANCE = 35,
    /**
     * A break point is NaN or outside the range.
     */
    QUADREL_INVALID_POINTS = 36,
    /**
     * An option is out of range.
     */
    QUADREL_INVALID_OPTION = 37,
    /**
     * The storage lent is too small or misaligned.
     */
    QUADREL_INVALID_STORAGE = 38,
    /**
     * A parameter of the weight function is out of range.
     */
    QUADREL_INVALID_WEIGHT = 39,
    /**
     * A count, such as the number of components or nodes, is out of range.
     */
    QUADREL_INVALID_SIZE = 40,
    /**
     * No such estimator or scheme, or the two cannot run together.
     */
    QUADREL_INVALID_METHOD = 41,
} quadrel_status;

#endif  /* QUADREL_H */
