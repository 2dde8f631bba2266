import correlation from '../../../kernels/wgsl/correlation.wgsl';
import counts from '../../../kernels/wgsl/counts.wgsl';
import fisher from '../../../kernels/wgsl/fisher.wgsl';
import marginal from '../../../kernels/wgsl/marginal.wgsl';
import type { GpuKernel } from './commands';

export const SOURCES: Record<GpuKernel, string> = { correlation, marginal, fisher, counts };
