# Calls an R function for nr-port validate:  Rscript harness.R FILE FUNCTION OUTPUT...
# Its names are kept apart from the user's, which may hide even those of base R.
local(envir = new.env(parent = baseenv()), {
  words <- commandArgs(trailingOnly = TRUE)
  outputs <- words[-(1:2)]
  # The "statistic" of cor.test is t, S or z, so the coefficient's own names come first.
  spellings <- list(
    statistic = c("estimate", "r", "rho", "tau", "cor", "correlation", "statistic", "d", "D"),
    pvalue = c("pvalue", "p.value", "p_value", "p", "prob")
  )
  clamp <- function(value, most) pmin(pmax(value, 0), most)
  callbacks <- list(
    model = function(x, y) {
      sides <- clamp(c(1 - x, 1 - y, x + 1, y + 1), 2)
      sides * sides[c(2, 3, 4, 1)] / 4
    },
    cdf = function(x) clamp(x, 1)
  )

  quoted <- function(text) {
    text <- gsub("[[:cntrl:]]+", " ", iconv(paste(text, collapse = " "), "", "UTF-8", sub = "?"))
    sprintf('"%s"', gsub('(["\\\\])', "\\\\\\1", text))
  }
  reply <- function(...) {
    cat("\n{", paste(c(...), collapse = ", "), "}\n", sep = "")
    flush(stdout())
  }

  # Base R has no JSON reader, but a request is plain enough for patterns.
  fields <- function(line) {
    line <- sub(', "options": \\{[^}]*\\}', "", line, perl = TRUE)
    parts <- strsplit(substr(line, 3, nchar(line) - 1), ', "(?=\\w+": )', perl = TRUE)[[1]]
    ends <- regexpr('": ', parts, fixed = TRUE)
    structure(as.list(substring(parts, ends + 3, nchar(parts))), names = substr(parts, 1, ends - 1))
  }
  decoded <- function(text, name) {
    if (name %in% names(callbacks)) return(callbacks[[name]])
    numbers <- strsplit(gsub('[][" ]', "", text, perl = TRUE), ",", fixed = TRUE)[[1]]
    values <- as.numeric(sub("nan", "NaN", numbers, fixed = TRUE))
    if (!startsWith(text, "[[")) return(values)
    matrix(values, nrow = lengths(gregexpr("[", text, fixed = TRUE)) - 1, byrow = TRUE)
  }

  encoded <- function(value, output) {
    if (!is.numeric(value) && !(is.logical(value) && all(is.na(value)))) return(quoted(class(value)))
    value <- as.double(value)
    texts <- ifelse(is.finite(value), sprintf("%.17e", value), ifelse(value > 0, '"inf"', '"-inf"'))
    texts[is.na(value)] <- '"nan"'
    is_list <- length(value) != 1 || output %in% c("a", "b", "w")
    if (is_list) sprintf("[%s]", paste(texts, collapse = ",")) else texts
  }
  named <- function(result) {
    keys <- vapply(outputs, function(output) {
      intersect(c(spellings[[output]], output), c("", names(result)))[1]
    }, "")
    # c(test$estimate, test$p.value) names only its first number.
    if (!is.na(keys[1]) && all(nzchar(names(result)))) {
      keys <- keys[!is.na(keys)]
      return(structure(as.list(result)[keys], names = names(keys)))
    }
    if (length(result) %in% c(1, length(outputs))) {
      structure(as.list(result), names = outputs[seq_along(result)])
    }
  }
  answer <- function(subject, request) {
    given <- request[setdiff(names(request), c("id", "statistic", "precision"))]
    values <- list2env(Map(decoded, given, names(given)))
    # By name, since cor.test would otherwise spell out all the data as its title.
    result <- suppressWarnings(do.call(subject, lapply(names(given), as.name), envir = values))
    found <- named(result)
    if (length(found)) {
      return(sprintf('"%s": %s', names(found), mapply(encoded, found, names(found))))
    }
    paste('"trouble":', quoted(sprintf(
      "an answer that is not numbers (%s): %s of %d",
      paste(outputs, collapse = ", "), class(result)[1], length(result)
    )))
  }

  subject <- tryCatch({
    source(words[1], chdir = TRUE)
    if (!exists(words[2], globalenv(), mode = "function")) stop("it has no function ", words[2])
    get(words[2], globalenv(), mode = "function")
  }, error = function(error) {
    reply('"ready": false', paste('"error":', quoted(conditionMessage(error))))
    quit()
  })
  reply('"ready": true')
  input <- file("stdin", "r")
  while (length(line <- readLines(input, n = 1)) > 0) {
    request <- fields(line)
    reply(paste('"id":', request$id), tryCatch(
      answer(subject, request),
      error = function(error) paste('"error":', quoted(c("Error:", conditionMessage(error))))
    ))
  }
})
