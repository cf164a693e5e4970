// Paints the similarity heat map on a bitmap: a million cells are too many for SVG.

export const NO_SCORE = 255;
const STRIP = 9;
const LEAST_LABEL = 10;

export function scoreText(hundredths) {
  return hundredths === NO_SCORE ? "no score" : (hundredths / 100).toFixed(2);
}

function blend(from, to, share) {
  return from.map((part, index) => Math.round(part + (to[index] - part) * share));
}

export function rgb(colour) {
  return `rgb(${colour.join(" ")})`;
}

// A colour for each byte: blue where the pair may share a cluster, grey where it may not.
export function colourScale({ ink, paper }, highest, threshold) {
  const strong = paper[0] < 128 ? [125, 195, 255] : [12, 74, 160];
  return Array.from({ length: 256 }, (_, value) => {
    const share = Math.min(1, value / Math.max(highest, 1));
    if (value === NO_SCORE) return blend(paper, [230, 159, 0], 0.22);
    if (value < threshold) return blend(paper, ink, 0.03 + 0.14 * share);
    const least = threshold > 0 ? 0.25 : 0.04;
    return blend(paper, strong, least + (1 - least) * share);
  });
}

// One pixel a pair.
export function cellImage({ order, score, scale, theme }) {
  const size = order.length;
  const pixels = new ImageData(size, size);
  const opaque = (colour) => new Uint32Array(new Uint8Array([...colour, 255]).buffer)[0];
  const [packed, own] = [scale.map(opaque), opaque(blend(theme.paper, theme.ink, 0.4))];
  const cells = new Uint32Array(pixels.data.buffer);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      cells[row * size + column] = row === column ? own : packed[score(order[row], order[column])];
    }
  }
  const image = new OffscreenCanvas(size, size);
  image.getContext("2d").putImageData(pixels, 0, 0);
  return image;
}

// Where the cells lie, beside and below the names.
export function plotArea(pen, map, width, height) {
  pen.font = `13px ${map.theme.font}`;
  const longest = Math.max(...map.data.names.map((name) => pen.measureText(name).width));
  const x = Math.min(longest, width * 0.24) + STRIP + 18;
  const y = Math.min(longest * 0.6, 84) + STRIP + 20;
  return { x, y, width: width - x - Math.min(longest * 0.7, 56) - 10, height: height - y - 4 };
}

// Returns whether there was room to name every row.
export function paint(pen, map) {
  const { area, view, order, theme } = map;
  const [wide, high] = [area.width / view.span, area.height / view.span];
  const shown = (start) =>
    [...order.keys()].slice(Math.floor(start), Math.ceil(start + view.span));
  const grid = {
    wide, high, rows: shown(view.top), columns: shown(view.left),
    x: (column) => area.x + (column - view.left) * wide,
    y: (row) => area.y + (row - view.top) * high,
  };
  clipped(pen, [area.x, area.y, area.width, area.height], () => {
    pen.imageSmoothingEnabled = high < 1;
    pen.drawImage(map.image, grid.x(0), grid.y(0), wide * order.length, high * order.length);
    if (high >= 7) paintCells(pen, map, grid);
    paintMarks(pen, map, grid);
  });
  clipped(pen, [0, area.y, area.x, area.height], () => {
    for (const row of grid.rows) {
      pen.fillStyle = map.clusterOf(order[row])?.colour || rgb(theme.paper);
      pen.fillRect(area.x - STRIP - 2, grid.y(row), STRIP, high + 0.5);
    }
  });
  clipped(pen, [area.x, 0, area.width, area.y], () => {
    for (const column of grid.columns) {
      pen.fillStyle = map.clusterOf(order[column])?.colour || rgb(theme.paper);
      pen.fillRect(grid.x(column), area.y - STRIP - 2, wide + 0.5, STRIP);
    }
  });
  paintNames(pen, map, grid);
  return high >= LEAST_LABEL;
}

function clipped(pen, box, draw) {
  pen.save();
  pen.beginPath();
  pen.rect(...box);
  pen.clip();
  draw();
  pen.restore();
}

function paintCells(pen, { area, order, score, scale, theme }, { rows, columns, x, y, wide, high }) {
  pen.fillStyle = rgb(theme.paper);
  for (const row of rows) pen.fillRect(area.x, Math.round(y(row)), area.width, 1);
  for (const column of columns) pen.fillRect(Math.round(x(column)), area.y, 1, area.height);
  if (wide < 30 || high < 16) return;
  pen.font = `${Math.min(16, wide / 2.7, high - 5)}px ${theme.font}`;
  [pen.textAlign, pen.textBaseline] = ["center", "middle"];
  for (const row of rows) {
    for (const column of columns.filter((other) => other !== row)) {
      const value = score(order[row], order[column]);
      const [red, green, blue] = scale[value];
      pen.fillStyle = 0.3 * red + 0.6 * green + 0.1 * blue > 135 ? "#111" : "#fff";
      const text = value === NO_SCORE ? "?" : scoreText(value);
      pen.fillText(text, x(column + 0.5), y(row + 0.5) + 1);
    }
  }
}

function paintMarks(pen, { data, place, byCluster, theme, found }, { x, y, wide, high }) {
  const bothWays = ([one, other]) => [[place[one], place[other]], [place[other], place[one]]];
  pen.lineWidth = 2.5;
  for (const { members, colour } of byCluster ? data.clusters.filter((c) => c.colour) : []) {
    const start = place[members[0]];
    pen.strokeStyle = colour;
    pen.strokeRect(x(start), y(start), wide * members.length, high * members.length);
  }
  pen.fillStyle = pen.strokeStyle = theme.mark;
  const corner = Math.max(5, Math.min(13, high / 2));
  for (const [row, column] of data.edited.flatMap(bothWays)) {
    pen.fill(new Path2D(`M${x(column + 1)} ${y(row)}h${-corner}l${corner} ${corner}z`));
  }
  pen.strokeStyle = rgb(theme.ink);
  for (const [row, column] of data.selected ? bothWays(data.selected) : []) {
    pen.strokeRect(x(column), y(row), wide, high);
  }
  pen.lineWidth = 1;
  if (found >= 0) pen.strokeRect(x(0), y(place[found]), wide * place.length, high);
}

// Where the names cannot all fit, every second or tenth is shown until the user zooms in.
function paintNames(pen, { area, data, order, theme, found }, { rows, columns, x, y, wide, high }) {
  const write = (variable, size, room) => {
    pen.font = `${variable === found ? "bold " : ""}${size}px ${theme.font}`;
    const letters = [...data.names[variable]];
    let text = data.names[variable];
    // The middle goes, because long names often differ only at their ends.
    for (let keep = Math.min(letters.length >> 1, 40); pen.measureText(text).width > room; keep--) {
      text = `${letters.slice(0, keep).join("")}…${letters.slice(-keep).join("")}`;
      if (keep <= 1) break;
    }
    pen.fillText(text, 0, 0);
  };
  const every = (lines, size, least) => {
    const step = size >= least ? 1 : Math.ceil((least * 1.4) / size);
    return [lines.filter((line) => line % step === 0), step > 1 ? 12 : Math.min(13, (size * 10) / least)];
  };
  [pen.fillStyle, pen.textBaseline, pen.textAlign] = [rgb(theme.ink), "middle", "right"];
  const [namedRows, rowSize] = every(rows, high, LEAST_LABEL);
  for (const row of namedRows.filter((line) => y(line + 0.5) > area.y)) {
    pen.save();
    pen.translate(area.x - STRIP - 7, y(row + 0.5));
    write(order[row], rowSize, area.x - STRIP - 12);
    pen.restore();
  }
  pen.textAlign = "left";
  const [namedColumns, columnSize] = every(columns, wide, LEAST_LABEL * 1.6);
  for (const column of namedColumns) {
    const middle = x(column + 0.5);
    if (middle < area.x || middle > area.x + area.width) continue;
    pen.save();
    pen.translate(middle - 3, area.y - STRIP - 9);
    pen.rotate(-0.66);
    const beside = pen.canvas.clientWidth - middle - 4;
    write(order[column], columnSize, Math.min((area.y - STRIP - 14) / 0.61, beside / 0.79));
    pen.restore();
  }
}
