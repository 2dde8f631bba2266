import correlation from '../../../kernels/wgsl/correlation.wgsl';
import counts from '../../../kernels/wgsl/counts.wgsl';
import fisher from '../../../kernels/wgsl/fisher.wgsl';
import marginal from '../../../kernels/wgsl/marginal.wgsl';
import selfTest from '../../../kernels/wgsl/self-test.wgsl';
import type { GpuKernel } from './commands';

export const SOURCES: Record<GpuKernel, string> = { selfTest, correlation, marginal, fisher, counts };
