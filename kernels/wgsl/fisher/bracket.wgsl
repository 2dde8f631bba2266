// Bounds on the size of a partial correlation, from Cholesky's method in 32 bits.
//
// Why they hold. Let k be the size of the set S, and u = 2^-23, since WGSL may round either way.
// 1. The computed covariance and variances given S are exact for a matrix R + E. No entry of E is larger than
//    e: the error of a correlation, plus (k + 1)u from the sums (Higham 2002, theorem 10.3; the factor's rows have
//    length 1), plus 4u on the diagonal from `inverseSqrt`.
// 2. Let v be 1 for x and minus its regression weights for S, both by R + E, and let w be the same for y. The computed
//    covariance is v'(R + E)w. The true one is v'Rw - (Ev)'R_S⁻¹(Ew), where the brackets keep only the rows of S.
// 3. Let a and b be the sums of the sizes of v's and w's entries, and t at least the norm of (R + E)_S⁻¹. Then
//    |v'Ew| ≤ eab, and the last term is at most eab·ket/(1 - ket). Together that is eab/(1 - ket).
// The variances follow with y = x. No step drops a term, so the bounds hold however near to collinear the columns are.

const ROUNDING = 0x1p-23f;
// Covers the rounding of a, b and t while ket < 1/2, and that of the CPU's 64 bits.
const ERROR_SLACK = 1.01;
// Covers the few roundings of the last formula, and that of the threshold.
const SLACK = 1.0 + 32.0 * ROUNDING;
const UNKNOWN = vec2f(-1.0);

@group(0) @binding(4) var<storage, read> triangle: array<i32>;

var<private> members: array<u32, LEVEL>;
// The factor of the set by rows, with the reciprocal of each diagonal entry, and its rows for x and y.
var<private> lower: array<f32, LEVEL * (LEVEL + 1u) / 2u>;
var<private> withPair: array<vec2f, LEVEL>;
// For each row of the factor's inverse, a bound on the sum of its entries' sizes.
var<private> inverseRows: array<f32, LEVEL>;

fn correlation(a: u32, b: u32) -> f32 {
  let row = max(a, b);
  return 0x1p-30f * f32(triangle[row * (row - 1u) / 2u + min(a, b)]);
}

fn rowStart(row: u32) -> u32 {
  return row * (row + 1u) / 2u;
}

// Renews the factor for member `a`. Those before it are kept from the last set.
// The floor and the clamps only keep the numbers finite: a set that meets one is given up by `bracket`.
fn condition(a: u32, x: u32, y: u32) {
  var variance = 1.0;
  var weights = 1.0;
  var pair = vec2f(correlation(members[a], x), correlation(members[a], y));
  for (var b = 0u; b < a; b++) {
    var value = correlation(members[a], members[b]);
    for (var c = 0u; c < b; c++) {
      value -= lower[rowStart(a) + c] * lower[rowStart(b) + c];
    }
    value = clamp(value * lower[rowStart(b) + b], -2.0, 2.0);
    lower[rowStart(a) + b] = value;
    variance -= value * value;
    weights += abs(value) * inverseRows[b];
    pair -= value * withPair[b];
  }
  let scale = inverseSqrt(max(variance, 1e-12));
  lower[rowStart(a) + a] = scale;
  inverseRows[a] = min(weights * scale, 1e6);
  withPair[a] = clamp(pair * scale, vec2f(-2.0), vec2f(2.0));
}

// a and b, by back substitution.
fn weightSums() -> vec2f {
  var left = withPair;
  var sums = vec2f(1.0);
  for (var step = 0u; step < LEVEL; step++) {
    let a = LEVEL - 1u - step;
    let weights = left[a] * lower[rowStart(a) + a];
    sums += abs(weights);
    for (var b = 0u; b < a; b++) {
      left[b] -= lower[rowStart(a) + b] * weights;
    }
  }
  return sums;
}

// `direct` is the correlation of x and y. Every test that the CPU cannot compute is UNKNOWN.
fn bracket(direct: f32) -> vec2f {
  var covariance = direct;
  var variances = vec2f(1.0);
  var inverseNorm = 0.0;
  for (var a = 0u; a < LEVEL; a++) {
    covariance -= withPair[a].x * withPair[a].y;
    variances -= withPair[a] * withPair[a];
    inverseNorm += inverseRows[a] * inverseRows[a];
  }
  let entryError = ERROR_SLACK * (job.error + f32(LEVEL + 5u) * ROUNDING);
  let margin = 1.0 - f32(LEVEL) * entryError * inverseNorm;
  if (margin < 0.5 || covariance * covariance > variances.x * variances.y) {
    return UNKNOWN;
  }
  let sums = weightSums();
  let error = entryError / margin;
  let varianceErrors = error * sums * sums;
  if (any(variances < 2.0 * varianceErrors)) {
    return UNKNOWN;
  }
  let covarianceError = error * sums.x * sums.y;
  let most = variances + varianceErrors;
  let least = variances - varianceErrors;
  return vec2f(
    max(abs(covariance) - covarianceError, 0.0) * inverseSqrt(most.x * most.y) / SLACK,
    (abs(covariance) + covarianceError) * inverseSqrt(least.x * least.y) * SLACK,
  );
}

// Bounds on Fisher's z from bounds on r, as r + r³/3 ≤ atanh r ≤ r + r³/(3(1 - r²)). `atanh` itself is too rough.
fn asZ(r: vec2f) -> vec2f {
  let thirds = r * r * r / 3.0;
  let high = select(1e9, r.y + thirds.y / max(1.0 - r.y * r.y, 0.1), r.y < 0.9);
  return vec2f((r.x + thirds.x) / SLACK, high * SLACK) * sqrt(f32(job.rows - 3u - LEVEL));
}
