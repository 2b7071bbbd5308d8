//! The order of the header. A name that ends in `*` stands for all that start so.

pub const TOPICS: &[(&str, &[&str])] = &[
    (
        "One integral",
        &["quadrel_fn", "quadrel_integrate", "quadrel_status", "quadrel_status_message"],
    ),
    (
        "Options and the report",
        &[
            "quadrel_report",
            "quadrel_monitor_fn",
            "quadrel_partition",
            "quadrel_options",
            "quadrel_integrate_with",
        ],
    ),
    (
        "Batch, vector, complex and running integrals",
        &[
            "quadrel_batch_fn",
            "quadrel_integrate_batch",
            "quadrel_vector_fn",
            "quadrel_integrate_vector",
            "quadrel_integrate_complex",
            "quadrel_integrate_running",
        ],
    ),
    (
        "Weighted integrals",
        &[
            "quadrel_integrate_cauchy",
            "QUADREL_LOG_*",
            "quadrel_integrate_algebraic",
            "QUADREL_COSINE",
            "QUADREL_SINE",
            "quadrel_integrate_fourier",
        ],
    ),
    (
        "Multiple integrals, and integrals in log space",
        &[
            "quadrel_nested_fn",
            "quadrel_limits_fn",
            "quadrel_integrate_nested",
            "quadrel_integrate_log",
        ],
    ),
    ("Storage that outlives a call", &["quadrel_partition_*"]),
    (
        "The classic algorithms of QUADPACK and GSL",
        &[
            "QUADREL_CLASSIC_WORK_PER_INTERVAL",
            "quadrel_classic_q*",
            "QUADREL_CLASSIC_CQUAD_WORK_PER_INTERVAL",
            "quadrel_classic_cquad",
            "quadrel_classic_romberg",
            "QUADREL_GAUSS_*",
            "quadrel_classic_gauss_rule",
        ],
    ),
    (
        "The error estimators of Gonnet's review",
        &[
            "quadrel_estimator_*",
            "quadrel_estimate",
            "QUADREL_SCHEME_*",
            "quadrel_adapt_options",
            "quadrel_adapt_storage_len",
            "quadrel_adapt",
            "quadrel_panel",
            "quadrel_custom_estimator",
            "quadrel_adapt_custom",
        ],
    ),
    ("The Legendre interpolant", &["quadrel_legendre_*"]),
    ("The version", &["quadrel_version"]),
];
