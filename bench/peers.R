# Times a search of pcalg's, with bnlearn's test on a discrete table. Prints the seconds, then an edge a line.
# Usage: Rscript peers.R DATA.csv TEST DEPTH CORES      TEST is fisher-z or g2 for PC's skeleton, or else ges.
words <- commandArgs(trailingOnly = TRUE)
discrete <- words[2] == "g2"
depth <- if (words[3] == "-1") Inf else as.integer(words[3])
table <- read.csv(words[1], colClasses = if (discrete) "factor" else "numeric")
labels <- names(table)
for (name in c("pcalg", if (discrete) "bnlearn")) suppressMessages(loadNamespace(name))

# bnlearn's own entry point checks the whole table at every call, which would be most of the time.
g2 <- function(x, y, given, suffStat) {
  bnlearn:::indep.test(labels[x], labels[y], labels[given], table, "mi")
}

if (discrete) table <- bnlearn:::check.data(table)
if (words[2] == "ges") suppressMessages(library(pcalg))

seconds <- system.time({
  found <- if (discrete) {
    pcalg::skeleton(list(), g2, 0.01, labels, method = "stable.fast", m.max = depth)@graph
  } else if (words[2] == "ges") {
    score <- new("GaussL0penObsScore", as.matrix(table), intercept = TRUE)
    ges(score, phase = c("forward", "backward"), iterate = FALSE)$essgraph
  } else {
    moments <- list(C = cor(table), n = nrow(table))
    pcalg::skeleton(moments, pcalg::gaussCItest, 0.01, labels, method = "stable.fast", m.max = depth, numCores = as.integer(words[4]))@graph
  }
})[["elapsed"]]
marks <- as(found, "matrix") != 0
pairs <- which((marks | t(marks)) & upper.tri(marks), arr.ind = TRUE)
writeLines(c(format(seconds), paste(labels[pairs[, 1]], labels[pairs[, 2]])))
