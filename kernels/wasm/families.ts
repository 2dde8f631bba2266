// Counts a node's cells with its parents.
