// G² or Pearson's χ² of one test, by a whole workgroup. Counts and degrees of freedom are exact, and the statistic
// comes with a bound on its error. The kernel that follows this text supplies `member`.

const LANES = 64u;
// The kernel is compiled for a size of table, as small ones let more workgroups run at once.
const MOST_CELLS = LEVEL;
const MOST_LEVELS = 100u;
const MISSING = 255u;
const NOT_RUN = -1.0;
const ROUNDING = 0x1p-23f;

struct Shape {
  rows: u32,
  wordsPerColumn: u32,
  pearson: u32,
  plainFreedom: u32,
  levels: array<u32>,
}

struct Test {
  x: u32,
  y: u32,
  setSize: u32,
  firstMember: u32,
}

struct Measure {
  statistic: f32,
  df: f32,
  error: f32,
}

@group(0) @binding(0) var<storage, read> shape: Shape;
// Four rows to a word.
@group(0) @binding(1) var<storage, read> codes: array<u32>;

var<workgroup> table: array<atomic<u32>, MOST_CELLS>;
var<workgroup> parts: array<vec3f, LANES>;

// The set's members, then x and y.
fn axis(test: Test, index: u32) -> u32 {
  if (index < test.setSize) {
    return member(test.firstMember + index);
  }
  return select(test.y, test.x, index == test.setSize);
}

fn countRows(test: Test, lane: u32) {
  for (var word = lane; word < shape.wordsPerColumn; word += LANES) {
    var cells = vec4u();
    var present = vec4u(0u, 1u, 2u, 3u) + 4u * word < vec4u(shape.rows);
    for (var index = 0u; index < test.setSize + 2u; index++) {
      let column = axis(test, index);
      let four = (vec4u(codes[column * shape.wordsPerColumn + word]) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u);
      cells = cells * shape.levels[column] + four;
      present &= four != vec4u(MISSING);
    }
    for (var row = 0u; row < 4u; row++) {
      if (present[row]) {
        atomicAdd(&table[cells[row]], 1u);
      }
    }
  }
}

// A cell's term, and the roundings by which it may be off besides a few of its own size. G² is summed as deviances,
// with the series of Loader (2000), "Fast and accurate computation of binomial probabilities". Its error then grows
// with the differences, and not with the counts.
fn term(observed: f32, expected: f32) -> vec2f {
  let difference = observed - expected;
  if (shape.pearson == 1u) {
    return vec2f(difference * difference / expected, 16.0 * abs(difference));
  }
  let ratio = difference / (observed + expected);
  if (abs(ratio) >= 0.1) {
    return vec2f(2.0 * (observed * log(max(observed, 1.0) / expected) - difference), 192.0 * abs(difference));
  }
  let square = ratio * ratio;
  let series = square * (1.0 / 3.0 + square * (1.0 / 5.0 + square * (1.0 / 7.0 + square / 9.0)));
  return vec2f(2.0 * ratio * (difference + 2.0 * observed * series), 16.0 * abs(difference));
}

// Its statistic, degrees of freedom and roundings.
fn stratum(first: u32, height: u32, width: u32) -> vec3f {
  var columnSums: array<u32, MOST_LEVELS>;
  var total = 0u;
  for (var cell = 0u; cell < height * width; cell++) {
    let count = atomicLoad(&table[first + cell]);
    columnSums[cell % width] += count;
    total += count;
  }
  var sums = vec2f();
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
      if (columnSums[b] > 0u) {
        filled.y++;
        sums += term(f32(atomicLoad(&table[first + a * width + b])), f32(rowSum) * f32(columnSums[b]) / f32(total));
      }
    }
  }
  if (filled.x < 2u || filled.y < 2u) {
    return vec3f();
  }
  return vec3f(sums.x, f32((filled.x - 1u) * (filled.y - 1u)), sums.y);
}

// Every lane must call it, and only the first gets the result. A table that does not fit is not run.
fn measure(test: Test, lane: u32) -> Measure {
  let height = shape.levels[test.x];
  let width = shape.levels[test.y];
  var strata = 1u;
  for (var index = 0u; index < test.setSize; index++) {
    strata = min(strata * shape.levels[axis(test, index)], MOST_CELLS + 1u);
  }
  let cells = strata * height * width;
  if (cells > MOST_CELLS) {
    return Measure(0.0, NOT_RUN, 0.0);
  }
  countRows(test, lane);
  workgroupBarrier();
  var sums = vec3f();
  for (var index = lane; index < strata; index += LANES) {
    sums += stratum(index * height * width, height, width);
  }
  parts[lane] = sums;
  workgroupBarrier();
  for (var other = 1u; lane == 0u && other < min(LANES, strata); other++) {
    sums += parts[other];
  }
  let statistic = max(sums.x, 0.0);
  let df = select(sums.y, f32(strata * (height - 1u) * (width - 1u)), shape.plainFreedom == 1u);
  // Each addition is off by a rounding of the whole. The last part covers the higher orders, and the CPU's own error.
  let error = ROUNDING * (sums.z + 2.0 * f32(cells + 80u) * statistic) + 1e-11 * f32(shape.rows);
  return Measure(statistic, df, error);
}
