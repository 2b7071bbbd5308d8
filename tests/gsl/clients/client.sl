% S-Lang's GSL module, which sets a handler of its own and turns errors into exceptions.
require("gslinteg");

define root(x) { return 1 / sqrt(x); }
define square(x) { return x * x; }

define show(answer, exact) {
    if (answer.status || abs(answer.result - exact) > 1e-8 * exact) exit(1);
    vmessage("%.9f", answer.result);
}

show(integration_qags(&root, 0, 1, 0, 1e-8, 99), 2);
show(integration_cquad(&square, 0, 3, 0, 1e-8, 99), 9);

try {
    variable refused = integration_qags(&root, 0, 1, 0, 0, 99);
    vmessage("status %d", refused.status);
} catch AnyError: message("exception");
