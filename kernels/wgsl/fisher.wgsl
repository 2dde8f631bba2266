// One level of PC-stable with Fisher's z. As in cuPC-S (Zarebavani, Jafarinejad, Hashemi and Salehkaleybar 2020),
// a workgroup factors each conditioning set of a node once and shares it among the node's neighbours.
// It decides nothing: it brackets each partial correlation, and reports the tests that may separate a pair
// or be its weakest. docs/methods.md derives the bracket. The host defines LEVEL.

const LANES = 32u;
const ITEM_FIELDS = 6u + LEVEL;
const MOST_REPORTS = 40u;
const GAVE_UP = 0xffffffffu;

struct Job {
  capacity: u32,
  // A bound on the error in each correlation, with that of factoring included.
  error: f32,
  surelyBelow: f32,
}

// `weakest` is an upper bound on the least partial correlation known for this pair.
struct Target {
  node: u32,
  slot: u32,
  weakest: f32,
}

struct Report {
  slot: u32,
  item: u32,
  offset: u32,
  low: f32,
  high: f32,
}

struct Reports {
  count: atomic<u32>,
  entries: array<Report>,
}

struct Factor {
  members: array<u32, LEVEL>,
  // The Cholesky factor by rows, with the reciprocal of each diagonal entry.
  lower: array<f32, LEVEL * (LEVEL + 1u) / 2u>,
  withX: array<f32, LEVEL>,
  varianceX: f32,
  error: f32,
}

@group(0) @binding(0) var<storage, read> job: Job;
@group(0) @binding(1) var<storage, read> triangle: array<f32>;
@group(0) @binding(2) var<storage, read> candidates: array<u32>;
// Node, first target, targets, first candidate, candidates, sets, then the positions of the first set.
@group(0) @binding(3) var<storage, read> items: array<u32>;
@group(0) @binding(4) var<storage, read> targets: array<Target>;
@group(0) @binding(5) var<storage, read_write> reports: Reports;

var<workgroup> factors: array<Factor, LANES>;
var<private> positions: array<u32, LEVEL>;

fn correlation(a: u32, b: u32) -> f32 {
  let row = max(a, b);
  return triangle[row * (row + 1u) / 2u + min(a, b)];
}

// Moves `positions` on in dictionary order. The caller knows that enough sets follow.
fn advance(steps: u32, count: u32) {
  var left = steps;
  while (positions[LEVEL - 1u] + left >= count) {
    left -= count - positions[LEVEL - 1u];
    var index = LEVEL - 1u;
    positions[index] = count - 1u;
    while (index > 0u && positions[index] == count - LEVEL + index) {
      index--;
    }
    positions[index]++;
    for (index++; index < LEVEL; index++) {
      positions[index] = positions[index - 1u] + 1u;
    }
  }
  positions[LEVEL - 1u] += left;
}

fn factorize(x: u32, firstCandidate: u32) -> Factor {
  var factor: Factor;
  var determinant = 1.0;
  factor.varianceX = 1.0;
  for (var a = 0u; a < LEVEL; a++) {
    let member = candidates[firstCandidate + positions[a]];
    let row = a * (a + 1u) / 2u;
    factor.members[a] = member;
    var variance = 1.0;
    var withX = correlation(member, x);
    for (var b = 0u; b < a; b++) {
      let other = b * (b + 1u) / 2u;
      var value = correlation(member, factor.members[b]);
      for (var c = 0u; c < b; c++) {
        value -= factor.lower[row + c] * factor.lower[other + c];
      }
      value = clamp(value * factor.lower[other + b], -2.0, 2.0);
      factor.lower[row + b] = value;
      variance -= value * value;
      withX -= value * factor.withX[b];
    }
    // The floors and clamps only keep a hopeless set finite; its error bound is then far above 1.
    variance = max(variance, 1e-8);
    determinant = max(determinant * variance, 1e-20);
    factor.lower[row + a] = inverseSqrt(variance);
    factor.withX[a] = clamp(withX * factor.lower[row + a], -2.0, 2.0);
    factor.varianceX -= factor.withX[a] * factor.withX[a];
  }
  factor.error = 4.0 * job.error * f32(LEVEL + 1u) * (1.0 + select(2.72, 1.0, LEVEL == 1u) / determinant);
  return factor;
}

// Bounds on the size of the partial correlation; (-1, 2) where nothing can be said, (3, 3) if y is in the set.
fn bracket(index: u32, y: u32, direct: f32) -> vec2f {
  var withY: array<f32, LEVEL>;
  var covariance = direct;
  var variance = 1.0;
  for (var a = 0u; a < LEVEL; a++) {
    if (factors[index].members[a] == y) {
      return vec2f(3.0);
    }
    let row = a * (a + 1u) / 2u;
    var value = correlation(y, factors[index].members[a]);
    for (var b = 0u; b < a; b++) {
      value -= factors[index].lower[row + b] * withY[b];
    }
    withY[a] = clamp(value * factors[index].lower[row + a], -2.0, 2.0);
    covariance -= withY[a] * factors[index].withX[a];
    variance -= withY[a] * withY[a];
  }
  let error = factors[index].error;
  let varianceX = factors[index].varianceX;
  if (min(variance, varianceX) < 2.0 * error) {
    return vec2f(-1.0, 2.0);
  }
  return vec2f(
    (abs(covariance) - error) * inverseSqrt((variance + error) * (varianceX + error)),
    (abs(covariance) + error) * inverseSqrt((variance - error) * (varianceX - error)),
  );
}

fn report(entry: Report) {
  let index = atomicAdd(&reports.count, 1u);
  if (index < job.capacity) {
    reports.entries[index] = entry;
  }
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let item = group.x * ITEM_FIELDS;
  let x = items[item];
  let setCount = items[item + 5u];
  for (var a = 0u; a < LEVEL; a++) {
    positions[a] = items[item + 6u + a];
  }
  var searching = lane < items[item + 2u];
  var mine = targets[items[item + 1u] + select(0u, lane, searching)];
  let direct = correlation(x, mine.node);
  var reported = 0u;
  for (var first = 0u; first < setCount; first += LANES) {
    if (first + lane < setCount) {
      advance(select(LANES, lane, first == 0u), items[item + 4u]);
      factors[lane] = factorize(x, items[item + 3u]);
    }
    workgroupBarrier();
    for (var index = 0u; searching && index < min(LANES, setCount - first); index++) {
      let bounds = bracket(index, mine.node, direct);
      if (bounds.x > mine.weakest) {
        continue;
      }
      reported++;
      report(Report(mine.slot, group.x, select(first + index, GAVE_UP, reported > MOST_REPORTS), bounds.x, bounds.y));
      mine.weakest = min(mine.weakest, bounds.y);
      searching = reported <= MOST_REPORTS && bounds.y >= job.surelyBelow;
    }
    workgroupBarrier();
  }
}
