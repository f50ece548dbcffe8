# The R side of fitting.py. Prints the seconds that its loop took, then each sum of squares.
library(minpack.lm)

formulas <- list(
  "beta" = function(x, A, B, C) {
    t <- (x - 10) / 45
    exp((A - 1) * log(t) + (B - 1) * log1p(-t) - lbeta(A, B)) * C / 45
  },
  "frechet" = function(x, A, B, C) { w <- A * x^-B; C * B / x * w * exp(-w) },
  "gamma" = function(x, A, B, C) C * exp((B - 1) * log(x) - A * x + B * log(A) - lgamma(B)),
  "gompertz" = function(x, A, B, C) { w <- log(A) * B^x; C * log(B) * w * exp(w) },
  "gumbel" = function(x, M, N, C) { w <- exp((N - x) / M); C / M * w * exp(-w) },
  "hadwiger" = function(x, A, B, C) A / sqrt(pi * x^3) * exp(A * C - A^2 / x - B * x),
  "inverse-gaussian" = function(x, A, B, C)
    C * sqrt(A / (2 * pi * x^3)) * exp(-A * (x - B)^2 / (2 * B^2 * x)),
  "logistic" = function(x, A, B, C) C * A * dlogis(A * x + B),
  "log-logistic" = function(x, A, B, C) C * B / x * dlogis(B * log(x / A)),
  "log-normal" = function(x, A, B, C) C * dlnorm(x, A, B),
  "maxwell-boltzmann" = function(x, A, B, C) {
    z <- (x - B) / A
    C / A * sqrt(2 / pi) * z^2 * exp(-z^2 / 2) * (x > B)
  },
  "normal" = function(x, A, B, C) C * dnorm(x, A, B),
  "rayleigh" = function(x, A, B, C) C * (x - B) / A^2 * exp(-(x - B)^2 / (2 * A^2)) * (x > B),
  "reduced-resistance" = function(x, A, B, C) C * exp(A * log(x) + B * log(55 - x)),
  "slackened-reproduction" = function(x, A, B, C)
    ((x - 10)^2 / 45^2 - 1) * expm1(-exp(B * log(55 - x) + C * log(x - 10)) / A),
  "vapor-pressure" = function(x, A, B, C) exp(A + B / x + C * log(x)),
  "weibull" = function(x, A, B, C) { w <- A * (55 - x)^B; C * B / (55 - x) * w * exp(-w) }
)

given <- commandArgs(trailingOnly = TRUE)
matrix_in <- function(name) unname(as.matrix(read.table(file.path(given[1], name))))
x <- matrix_in("x")[, 1]
observed <- matrix_in("observed")
start <- matrix_in("start")
formula <- formulas[[given[2]]]
free <- as.integer(given[3])

residuals <- if (free == 3) {
  function(p, y, held) formula(x, p[1], p[2], p[3]) - y
} else {
  function(p, y, held) formula(x, p[1], p[2], held) - y
}
fit <- function(row) {
  nls.lm(start[row, 1:free], fn = residuals, y = observed[row, ], held = start[row, 3])$deviance
}
options(warn = -1)
# The first calls compile the functions.
for (warm in 1:3) fit(1)
began <- Sys.time()
sums <- vapply(seq_len(nrow(observed)), fit, 0)
cat(format(c(as.numeric(Sys.time() - began, units = "secs"), sums), digits = 15))
