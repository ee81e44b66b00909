# Prints the seconds that ets and forecast take for one series of a tidy file. Loading R and the file is not counted.
suppressMessages(library(forecast))
counts <- read.csv(commandArgs(TRUE)[1])
series <- split(counts$value, counts$region)
predict_one <- function(values) forecast(ets(ts(values)), h = 5, level = c(80, 95))
invisible(predict_one(series[[1]]))
cat(system.time(suppressWarnings(lapply(series, predict_one)))[["elapsed"]] / length(series))
