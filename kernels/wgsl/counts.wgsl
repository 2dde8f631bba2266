// G² or Pearson's χ², a workgroup for each test. Counts and degrees of freedom are exact;
// the statistic comes with the sum of its terms' sizes, from which the host bounds its error.

const LANES = 64u;
const MOST_CELLS = 3584u;
const MISSING = 255u;

struct Job {
  rows: u32,
  wordsPerColumn: u32,
  pearson: u32,
}

@group(0) @binding(0) var<storage, read> job: Job;
// Four rows to a word.
@group(0) @binding(1) var<storage, read> codes: array<u32>;
@group(0) @binding(2) var<storage, read> levels: array<u32>;
// For each test, where its variables start in `axes`: the set's members, then x and y.
@group(0) @binding(3) var<storage, read> starts: array<u32>;
@group(0) @binding(4) var<storage, read> axes: array<u32>;
// Statistic, degrees of freedom, and the sum of sizes.
@group(0) @binding(5) var<storage, read_write> results: array<vec4f>;

var<workgroup> table: array<atomic<u32>, MOST_CELLS>;
var<workgroup> parts: array<vec4f, LANES>;

fn stratum(first: u32, height: u32, width: u32) -> vec4f {
  var columnSums: array<u32, 100>;
  var total = 0u;
  for (var cell = 0u; cell < height * width; cell++) {
    let count = atomicLoad(&table[first + cell]);
    columnSums[cell % width] += count;
    total += count;
  }
  var sums = vec4f();
  var filled = vec2u();
  for (var a = 0u; a < height; a++) {
    var rowSum = 0u;
    for (var b = 0u; b < width; b++) {
      rowSum += atomicLoad(&table[first + a * width + b]);
    }
    if (rowSum == 0u) {
      continue;
    }
    filled = vec2u(filled.x + 1u, 0u);
    for (var b = 0u; b < width; b++) {
      if (columnSums[b] == 0u) {
        continue;
      }
      filled.y++;
      let observed = f32(atomicLoad(&table[first + a * width + b]));
      let expected = f32(rowSum) * f32(columnSums[b]) / f32(total);
      var term = (observed - expected) * (observed - expected) / expected;
      if (job.pearson == 0u) {
        term = 2.0 * observed * log(max(observed, 1.0) / expected);
      }
      sums += vec4f(term, 0.0, abs(term), 0.0);
    }
  }
  if (total > 0u) {
    sums.y = f32((filled.x - 1u) * (filled.y - 1u));
  }
  return sums;
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let first = starts[group.x];
  let end = starts[group.x + 1u];
  for (var word = lane; word < job.wordsPerColumn; word += LANES) {
    var cells = vec4u();
    var present = vec4u(0u, 1u, 2u, 3u) + 4u * word < vec4u(job.rows);
    for (var axis = first; axis < end; axis++) {
      let four = (vec4u(codes[axes[axis] * job.wordsPerColumn + word]) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u);
      cells = cells * levels[axes[axis]] + four;
      present &= four != vec4u(MISSING);
    }
    for (var row = 0u; row < 4u; row++) {
      if (present[row]) {
        atomicAdd(&table[cells[row]], 1u);
      }
    }
  }
  workgroupBarrier();
  let height = levels[axes[end - 2u]];
  let width = levels[axes[end - 1u]];
  var strata = 1u;
  for (var axis = first; axis < end - 2u; axis++) {
    strata *= levels[axes[axis]];
  }
  var sums = vec4f();
  for (var index = lane; index < strata; index += LANES) {
    sums += stratum(index * height * width, height, width);
  }
  parts[lane] = sums;
  workgroupBarrier();
  if (lane == 0u) {
    for (var other = 1u; other < LANES; other++) {
      sums += parts[other];
    }
    results[group.x] = sums;
  }
}
