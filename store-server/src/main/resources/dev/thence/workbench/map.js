/** @fileoverview A map of geometries, over lines of longitude and latitude or over the tiles that the operator has chosen. */

import {Content, button, count, html, show, svg} from './dom.js';
import {store} from './server.js';

/**
 * The geometry is GeoJSON's.
 * @typedef {{geometry: !Object<?>, describe: function(): ?Content}}
 */
export let Shape;

/**
 * A point, a line or an area, as chains of longitudes and latitudes.
 * @typedef {{kind: string, chains: !Array<!Array<!Array<number>>>}}
 */
let Part;

const WIDTH = 900;
const HEIGHT = 420;
const TILE = 256;
const DEEPEST_TILES = 19;
const RADIAN = 180 / Math.PI;

/** In degrees: how much a map of a single point shows. */
const LEAST_SPAN = 0.01;

/** Pixels for each degree, at the most. */
const LARGEST_SCALE = 1e7;

const KEYS = new Map([['ArrowLeft', [60, 0]], ['ArrowRight', [-60, 0]], ['ArrowUp', [0, 60]], ['ArrowDown', [0, -60]]]);

/**
 * @param {!Object<?>} geometry
 * @return {!Array<!Part>} Without those that are empty or off the globe.
 */
function partsOf(geometry) {
  const /** string */ type = geometry['type'];
  if (type === 'GeometryCollection') {
    return geometry['geometries'].flatMap(partsOf);
  }
  const kind = type.endsWith('Point') ? 'point' : type.endsWith('Polygon') ? 'area' : 'line';
  return (type.startsWith('Multi') ? geometry['coordinates'] : [geometry['coordinates']])
      .filter((part) => part.length)
      .map((part) => ({kind, chains: kind === 'point' ? [[part]] : kind === 'line' ? [part] : part}))
      .filter(({chains}) => chains.flat().every((vertex) => Math.abs(vertex[0]) <= 360 && Math.abs(vertex[1]) <= 90));
}

/**
 * @param {!Array<number>} numbers
 * @return {!Array<number>} The least and the greatest.
 */
function range(numbers) {
  return [numbers.reduce((a, b) => Math.min(a, b), Infinity), numbers.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/**
 * Moves the western parts once round the globe, if that brings them together with the rest at the date line.
 * @param {!Array<!Part>} parts
 */
function gatherAtDateLine(parts) {
  const longitudes = (/** !Part */ part) => part.chains.flat().map((vertex) => vertex[0]);
  const western = new Set(parts.filter((part) => range(longitudes(part))[1] < 0));
  const [west, east] = range(parts.flatMap(longitudes));
  const [turnedWest, turnedEast] = range(parts.flatMap((part) => longitudes(part).map((x) => western.has(part) ? x + 360 : x)));
  if (turnedEast - turnedWest < Math.min(180, east - west - 1)) {
    western.forEach((part) => part.chains.flat().forEach((vertex) => vertex[0] += 360));
  }
}

export class MapView {
  /** @param {!Array<!Shape>} shapes */
  constructor(shapes) {
    const drawn = shapes.map(({geometry, describe}) => ({parts: partsOf(geometry), describe})).filter(({parts}) => parts.length);
    gatherAtDateLine(drawn.flatMap(({parts}) => parts));
    const vertices = drawn.flatMap(({parts}) => parts.flatMap(({chains}) => chains.flat()));
    const [west, east] = range(vertices.map((vertex) => vertex[0]));
    const [south, north] = range(vertices.map((vertex) => vertex[1]));

    /** @const {number} How many of the shapes are on the map. */
    this.drawn = drawn.length;
    /** @private @const {number} Without tiles, shapes are true at the middle latitude. */
    this.stretch_ = 1 / Math.max(0.2, Math.cos((south + north) / 2 / RADIAN));
    /** @private @const {{x: number, y: number, scale: number}} The view that shows everything: its middle, and its pixels for each degree. */
    this.home_ = {
      x: (west + east) / 2,
      y: (this.down_(south) + this.down_(north)) / 2,
      scale: 0.88 * Math.min(WIDTH / Math.max(LEAST_SPAN, east - west), HEIGHT / Math.max(LEAST_SPAN, this.down_(south) - this.down_(north))),
    };
    /** @private {{x: number, y: number, scale: number}} */
    this.view_ = this.home_;
    /** @private @const {!HTMLElement} */
    this.chosen_ = html('span.grow', {role: 'status'}, html('span.muted', {}, 'Drag to move. Click a shape to see what it is.'));
    /** @private @const {!Element} */
    this.ground_ = svg('g', {'class': 'ground'});
    /** @private @const {!Element} Points lie on top of lines, and those on top of areas. */
    this.shapes_ = svg('g', {'class': 'shapes'}, ['area', 'line', 'point'].map((kind) => drawn.map(({parts, describe}) =>
      this.path_(kind, parts.filter((part) => part.kind === kind), describe))));
    /** @const {!HTMLElement} */
    this.element = html('figure.map', {}, this.picture_(), html('figcaption.bar', {},
        button('Zoom in', () => this.move_(0, 0, 2)), button('Zoom out', () => this.move_(0, 0, 0.5)), button('Show all', () => this.look_(this.home_)),
        this.chosen_, store.tilesCredit ? html('span.muted', {}, store.tilesCredit) : null));
    if (drawn.length) {
      this.look_(this.home_);
    }
  }

  /**
   * @param {number} latitude
   * @return {number} How far down the map it is, in degrees of longitude. Tiles are in Mercator's projection, which ends at about 85 degrees.
   * @private
   */
  down_(latitude) {
    return store.tiles ? -Math.max(-180, Math.min(180, RADIAN * Math.asinh(Math.tan(latitude / RADIAN)))) : -latitude * this.stretch_;
  }

  /**
   * The numbers are pixels of the first view, as a browser draws with too few digits for degrees.
   * @param {string} kind
   * @param {!Array<!Part>} parts
   * @param {function(): ?Content} describe
   * @return {?Element}
   * @private
   */
  path_(kind, parts, describe) {
    const {x, y, scale} = this.home_;
    const place = (/** !Array<number> */ vertex) => `${((vertex[0] - x) * scale).toFixed(5)} ${((this.down_(vertex[1]) - y) * scale).toFixed(5)}`;
    const end = kind === 'line' ? '' : kind === 'area' ? 'z' : 'h0';
    const d = parts.flatMap(({chains}) => chains).map((chain) => `M${chain.map(place).join(' ')}${end}`).join('');
    const click = (/** !Event */ event) => {
      this.shapes_.querySelector('.chosen')?.classList.remove('chosen');
      /** @type {!Element} */ (event.target).classList.add('chosen');
      show(this.chosen_, describe());
    };
    return d ? svg('path', {'class': kind, d, click}) : null;
  }

  /**
   * @return {!Element}
   * @private
   */
  picture_() {
    const picture = svg('svg', {
      'viewBox': `${-WIDTH / 2} ${-HEIGHT / 2} ${WIDTH} ${HEIGHT}`,
      'tabindex': 0,
      'role': 'img',
      'aria-label': `A map of ${count(this.drawn, 'shape')}. The arrow keys move it.`,
      'pointermove': (/** ? */ event) => {
        const pixel = WIDTH / picture.getBoundingClientRect().width;
        if (event.buttons === 1) {
          this.move_(event.movementX * pixel, event.movementY * pixel, 1);
        }
      },
      'keydown': (/** ? */ event) => {
        const step = KEYS.get(event.key);
        if (step) {
          event.preventDefault();
          this.move_(step[0], step[1], 1);
        }
      },
      'dblclick': (/** ? */ event) => {
        const box = picture.getBoundingClientRect();
        const pixel = WIDTH / box.width;
        this.move_(WIDTH / 2 - (event.clientX - box.left) * pixel, HEIGHT / 2 - (event.clientY - box.top) * pixel, 2);
      },
    }, this.ground_, this.shapes_);
    return picture;
  }

  /**
   * @param {number} right In pixels.
   * @param {number} down
   * @param {number} zoom
   * @private
   */
  move_(right, down, zoom) {
    const {x, y, scale} = this.view_;
    this.look_({x: x - right / scale, y: y - down / scale, scale: Math.max(0.5, Math.min(LARGEST_SCALE, scale * zoom))});
  }

  /**
   * @param {{x: number, y: number, scale: number}} view
   * @private
   */
  look_(view) {
    const {x, y, scale} = this.view_ = view;
    this.shapes_.setAttribute('transform', `translate(${(this.home_.x - x) * scale} ${(this.home_.y - y) * scale}) scale(${scale / this.home_.scale})`);
    show(this.ground_, store.tiles ? this.tiles_() : this.graticule_());
  }

  /**
   * @return {!Array<!Element>}
   * @private
   */
  tiles_() {
    const {x, y, scale} = this.view_;
    const level = Math.max(0, Math.min(DEEPEST_TILES, Math.round(Math.log2(360 * scale / TILE))));
    const across = 2 ** level;
    const size = 360 * scale / across;
    const [left, top] = [x, y].map((middle) => (middle + 180) * scale);
    const tiles = [];
    for (let column = Math.floor((left - WIDTH / 2) / size); column * size < left + WIDTH / 2; column++) {
      for (let row = Math.max(0, Math.floor((top - HEIGHT / 2) / size)); row < across && row * size < top + HEIGHT / 2; row++) {
        const href = store.tiles.replace('{z}', `${level}`).replace('{x}', `${(column % across + across) % across}`).replace('{y}', `${row}`);
        tiles.push(svg('image', {href, 'x': column * size - left, 'y': row * size - top, 'width': size, 'height': size}));
      }
    }
    return tiles;
  }

  /**
   * @return {!Array<!Array<!Element>>} Lines of longitude and of latitude at round numbers, with their names.
   * @private
   */
  graticule_() {
    const {x, y, scale} = this.view_;
    /** @type {function(number, number, number): !Array<number>} */
    const marks = (middle, pixels, pixelsInDegree) => {
      const least = 90 / pixelsInDegree;
      const step = least > 20 ? 30 * Math.ceil(least / 30) : [1, 2, 5, 10].map((n) => n * 10 ** Math.floor(Math.log10(least))).find((n) => n >= least);
      const first = Math.ceil((middle - pixels / 2 / pixelsInDegree) / step);
      return Array.from({length: Math.ceil(pixels / pixelsInDegree / step)}, (unused, n) => (first + n) * step);
    };
    const name = (/** number */ degrees, /** string */ sides) => `${Number(Math.abs(degrees).toFixed(7))}°${degrees ? sides[Number(degrees < 0)] : ''}`;
    return [
      ...marks(x, WIDTH, scale).map((longitude) => [
        svg('path', {'d': `M${(longitude - x) * scale} ${-HEIGHT / 2}v${HEIGHT}`}),
        svg('text', {'x': (longitude - x) * scale + 4, 'y': HEIGHT / 2 - 5}, name(longitude - 360 * Math.round(longitude / 360), 'EW')),
      ]),
      ...marks(-y / this.stretch_, HEIGHT, scale * this.stretch_).filter((latitude) => Math.abs(latitude) <= 90).map((latitude) => [
        svg('path', {'d': `M${-WIDTH / 2} ${(this.down_(latitude) - y) * scale}h${WIDTH}`}),
        svg('text', {'x': 4 - WIDTH / 2, 'y': (this.down_(latitude) - y) * scale - 4}, name(latitude, 'NS')),
      ]),
    ];
  }
}
