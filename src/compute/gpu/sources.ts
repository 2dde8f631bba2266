import correlation from '../../../kernels/wgsl/correlation.wgsl';
import countPairs from '../../../kernels/wgsl/count-pairs.wgsl';
import countTable from '../../../kernels/wgsl/count-table.wgsl';
import counts from '../../../kernels/wgsl/counts.wgsl';
import bracket from '../../../kernels/wgsl/fisher/bracket.wgsl';
import collect from '../../../kernels/wgsl/fisher/collect.wgsl';
import edges from '../../../kernels/wgsl/fisher/edges.wgsl';
import launch from '../../../kernels/wgsl/fisher/launch.wgsl';
import lists from '../../../kernels/wgsl/fisher/lists.wgsl';
import plan from '../../../kernels/wgsl/fisher/plan.wgsl';
import scan from '../../../kernels/wgsl/fisher/scan.wgsl';
import state from '../../../kernels/wgsl/fisher/state.wgsl';
import marginal from '../../../kernels/wgsl/marginal.wgsl';
import selfTest from '../../../kernels/wgsl/self-test.wgsl';
import type { GpuKernel } from './commands';

export const SOURCES: Record<GpuKernel, string> = {
  selfTest,
  correlation,
  marginal,
  fisherLists: state + lists,
  fisherEdges: state + edges,
  fisherPlan: state + plan,
  fisherLaunch: state + launch,
  fisher: `const COUNTS_STEPS = false;\n${state}${bracket}${scan}`,
  fisherCounted: `const COUNTS_STEPS = true;\n${state}${bracket}${scan}`,
  fisherCollect: state + collect,
  counts: countTable + counts,
  countPairs: countTable + countPairs,
};
