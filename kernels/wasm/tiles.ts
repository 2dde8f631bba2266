// The square tiles of a lower triangle, numbered row by row.

export function rowOfTile(tile: i32): i32 {
  return ((Math.sqrt(8.0 * (tile as f64) + 1) - 1) / 2) as i32;
}

export function columnOfTile(tile: i32): i32 {
  const row = rowOfTile(tile);
  return tile - (row * (row + 1)) / 2;
}
