# R's distributions and tests, each called in its documented way.
r_betai <- function(a, b, x) pbeta(x, a, b)
r_gammq <- function(a, x) pgamma(x, a, lower.tail = FALSE)
r_gammln <- function(x) lgamma(x)
r_erfcc <- function(x) 2 * pnorm(x * sqrt(2), lower.tail = FALSE)

d_and_p <- function(test) c(unname(test$statistic), test$p.value)
r_ksone <- function(x, cdf) d_and_p(ks.test(x, cdf))
r_kstwo <- function(x, y) d_and_p(ks.test(x, y))

# It gives NaN for an empty row or column, so those are left out. It has no V or C.
r_cntab1 <- function(table) {
  table <- table[rowSums(table) > 0, colSums(table) > 0, drop = FALSE]
  test <- chisq.test(table, correct = FALSE)
  chisq <- unname(test$statistic)
  n <- sum(table)
  c(chisq, unname(test$parameter), test$p.value,
    sqrt(chisq / n / (min(dim(table)) - 1)), sqrt(chisq / (chisq + n)))
}
