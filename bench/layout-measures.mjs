// Measures of a drawing: boxes by their centres, and lines as points with the indices of the boxes at their ends.

function side(a, b, point) {
  return Math.sign((b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x));
}

function segmentsOf({ points }) {
  return points.slice(1).map((point, index) => [points[index], point]);
}

/** A point on the other line counts to one side of it, so that lines which cross at a shared bend are counted. */
function cross([a, b], [c, d]) {
  return side(a, b, c) > 0 !== side(a, b, d) > 0 && side(c, d, a) > 0 !== side(c, d, b) > 0;
}

/** Pairs of edges that cross. Those with a node in common are left out, as some libraries join them in its middle. */
export function crossings({ lines }) {
  const segments = lines.map(segmentsOf);
  let count = 0;
  for (const [a, { ends }] of lines.entries()) {
    for (let b = 0; b < a; b++) {
      if (ends.some((end) => lines[b].ends.includes(end))) continue;
      if (segments[a].some((one) => segments[b].some((other) => cross(one, other)))) count++;
    }
  }
  return count;
}

/** Edges that run through a node other than their own two. */
export function edgesThroughNodes({ boxes, lines }, cuts) {
  return lines.filter((line) =>
    boxes.some((box, node) => !line.ends.includes(node) && segmentsOf(line).some(([a, b]) => cuts(a, b, box, -1))),
  ).length;
}

export function sizeOfDrawing({ boxes, lines }, enclosing) {
  const dots = lines.flatMap(({ points }) => points.map((point) => ({ ...point, width: 0, height: 0 })));
  return enclosing([...boxes, ...dots]);
}
