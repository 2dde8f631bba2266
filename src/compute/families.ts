// Counting for scores: a node's cells with its parents.

export type FamilyKernelName = never;

export type FamilyKernels = object;
