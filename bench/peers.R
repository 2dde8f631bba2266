# Times a search of pcalg's, with bnlearn's test on a discrete table. Prints the seconds, then an edge a line.
# Usage: Rscript peers.R DATA.csv SEARCH DEPTH CORES
# SEARCH is fisher-z or g2 for PC's skeleton, or else ges, fci or rfci. The last two print each edge with its marks.
words <- commandArgs(trailingOnly = TRUE)
discrete <- words[2] == "g2"
givesPag <- words[2] %in% c("fci", "rfci")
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
  } else if (givesPag) {
    # m.max bounds the subsets of Possible-D-SEP too, as depth does.
    search <- getExportedValue("pcalg", words[2])
    moments <- list(C = cor(table), n = nrow(table))
    search(moments, pcalg::gaussCItest, 0.01, labels, skel.method = "stable.fast", m.max = depth, numCores = as.integer(words[4]))@amat
  } else {
    moments <- list(C = cor(table), n = nrow(table))
    pcalg::skeleton(moments, pcalg::gaussCItest, 0.01, labels, method = "stable.fast", m.max = depth, numCores = as.integer(words[4]))@graph
  }
})[["elapsed"]]
ends <- as(found, "matrix")
pairs <- which((ends != 0 | t(ends) != 0) & upper.tri(ends), arr.ind = TRUE)
# In a PAG, ends[a, b] is the mark at b: 1 for a circle, 2 for an arrowhead and 3 for a tail.
marks <- if (givesPag) paste0(c("o", "<", "")[t(ends)[pairs]], "-", c("o", ">", "")[ends[pairs]]) else "-"
writeLines(c(format(seconds), paste(labels[pairs[, 1]], marks, labels[pairs[, 2]])))
