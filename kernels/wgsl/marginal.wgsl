// Level 0. For 32 pairs at a time: which are surely dependent, and which are too close to call.

struct Job {
  firstRow: u32,
  words: u32,
  // In the triangle's units.
  surelyAbove: u32,
  surelyBelow: u32,
}

// The words of `dependent` that have pairs in doubt: the place of each, and the bits of those pairs.
struct Doubts {
  count: atomic<u32>,
  words: array<vec2u>,
}

@group(0) @binding(0) var<storage, read> job: Job;
@group(0) @binding(1) var<storage, read> triangle: array<i32>;
@group(0) @binding(2) var<storage, read_write> dependent: array<u32>;
@group(0) @binding(3) var<storage, read_write> doubts: Doubts;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= job.words) {
    return;
  }
  let x = job.firstRow + id.y;
  var above = 0u;
  var between = 0u;
  for (var y = 32u * id.x; y < min(x, 32u * id.x + 32u); y++) {
    let size = u32(abs(triangle[x * (x - 1u) / 2u + y]));
    if (size > job.surelyAbove) {
      above |= 1u << (y % 32u);
    } else if (size >= job.surelyBelow) {
      between |= 1u << (y % 32u);
    }
  }
  dependent[id.y * job.words + id.x] = above;
  if (between != 0u) {
    doubts.words[atomicAdd(&doubts.count, 1u)] = vec2u(x * job.words + id.x, between);
  }
}
