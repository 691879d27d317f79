# Calls an R function for nr-port validate:  Rscript harness.R FILE FUNCTION FIELD...
# Its names are kept apart from the user's, which may hide even those of base R.
local(envir = new.env(parent = baseenv()), {
  words <- commandArgs(trailingOnly = TRUE)
  known_fields <- words[-(1:2)]
  Sys.setenv(LANGUAGE = "en") # a missing helper is known by the words of its error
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
    cat("\n\x1enr-port\x1e{", paste(c(...), collapse = ", "), "}\n", sep = "")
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

  encoded <- function(value) {
    if (!is.numeric(value) && !(is.logical(value) && all(is.na(value)))) return(quoted(class(value)))
    value <- as.double(value)
    texts <- ifelse(is.finite(value), sprintf("%.17e", value), ifelse(value > 0, '"inf"', '"-inf"'))
    texts[is.na(value)] <- '"nan"'
    if (length(value) != 1) sprintf("[%s]", paste(texts, collapse = ",")) else texts
  }
  # c(test$estimate, test$p.value) names only its first number, and is read in order.
  described <- function(result) {
    parts <- as.list(result)
    keys <- if (all(nzchar(names(parts)))) names(parts)
    values <- vapply(keys, function(key) {
      if (key %in% known_fields) encoded(parts[[key]]) else "null"
    }, "")
    named <- paste(sprintf("%s: %s", vapply(keys, quoted, ""), values), collapse = ", ")
    in_order <- if (!inherits(result, "htest")) paste(vapply(parts, encoded, ""), collapse = ",")
    c(sprintf('"named": {%s}', named), sprintf('"unnamed": [%s]', in_order))
  }
  answer <- function(subject, request) {
    given <- request[setdiff(names(request), c("id", "statistic", "precision"))]
    values <- list2env(Map(decoded, given, names(given)))
    # By name, since cor.test would otherwise spell out all the data as its title.
    result <- suppressWarnings(do.call(subject, lapply(names(given), as.name), envir = values))
    described(if (is.null(result)) NA else result)
  }

  subject <- tryCatch({
    source(words[1], chdir = TRUE)
    if (!exists(words[2], globalenv(), mode = "function")) stop("it has no function ", words[2])
    get(words[2], globalenv(), mode = "function")
  }, error = function(error) {
    reply('"ready": false', paste('"error":', quoted(conditionMessage(error))))
    quit()
  })
  parameters <- formals(args(subject))
  is_needed <- vapply(parameters, identical, NA, quote(expr = )) & names(parameters) != "..."
  most <- if ("..." %in% names(parameters)) Inf else length(parameters)
  reply('"ready": true', paste('"arity":', encoded(c(sum(is_needed), most))))
  input <- file("stdin", "r")
  while (length(line <- readLines(input, n = 1)) > 0) {
    request <- fields(line)
    reply(paste('"id":', request$id), tryCatch(
      answer(subject, request),
      error = function(error) paste('"error":', quoted(c("Error:", conditionMessage(error))))
    ))
  }
})
