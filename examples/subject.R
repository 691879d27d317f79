# A subject for nr-port validate, in base R:
#   nr-port validate --cmd "Rscript subject.R" --as pearson,spearman,kendall
# It asks for asymptotic p-values. With the argument "defaults", cor.test chooses for itself.

defaults <- "defaults" %in% commandArgs(trailingOnly = TRUE)

# Base R has no JSON reader, but a request is flat enough for patterns.
field <- function(line, name, opening, closing) {
  pattern <- sprintf('"%s": %s\\K[^%s]*', name, opening, closing)
  regmatches(line, regexpr(pattern, line, perl = TRUE))
}
text <- function(line, name) field(line, name, '"', '"')
numbers <- function(line, name) {
  as.numeric(gsub('"', "", strsplit(field(line, name, "\\[", "\\]"), ",")[[1]]))
}
json <- function(value) if (is.finite(value)) sprintf("%.17g", value) else "null"

input <- file("stdin", "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  answer <- tryCatch({
    method <- text(line, "statistic")
    columns <- list(numbers(line, "x"), numbers(line, "y"))
    # For Kendall's p, cor.test counts values as tied if they print alike. Ranks never do.
    if (method == "kendall" && !defaults) columns <- lapply(columns, rank, na.last = "keep")
    test <- suppressWarnings(cor.test(
      columns[[1]], columns[[2]], method = method, exact = if (defaults) NULL else FALSE
    ))
    sprintf('"statistic": %s, "pvalue": %s', json(test$estimate), json(test$p.value))
  }, error = function(e) sprintf('"error": %s', encodeString(conditionMessage(e), quote = '"')))
  cat(sprintf('{"id": "%s", %s}\n', text(line, "id"), answer))
  flush(stdout())
}
