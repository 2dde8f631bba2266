export { clearIndependent, runTest, runTests } from './batch';
export { indexColumn } from './categories';
export { correlate, correlationAt, markDependent, standardize } from './correlation';
export * from './families';
export { firstOrder } from './first-order';
export { scanLevel } from './fisher';
export { correlationsAmong, sumPatterns } from './kept-rows';
export { climbOrders } from './order-search';
export { markDependentTestwise } from './testwise';
