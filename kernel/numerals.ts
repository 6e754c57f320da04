// Decimal numerals as doubles, rounded correctly, in AssemblyScript.
//
// Memory starts with two tables, which src/tables/formats/csv/kernel.ts fills: 10^0 … 10^19 as integers, and the
// leading 128 bits of each power of five.

const FIVES: usize = 160;
/** Within these powers of ten, 19 digits neither overflow nor become subnormal. */
const MOST_POWER: i32 = 280;
const MOST_DIGITS: usize = 19;

function tenTo(power: usize): u64 {
  return load<u64>(power << 3);
}

function isDigit(byte: u32): bool {
  return byte - 0x30 < 10;
}

/** The number spelled by sixteen digits, one a lane: they are joined into pairs, then fours, then eights. */
function sixteenDigits(digits: v128): u64 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(0x0a01)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10000 + 100));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat(0x10000 + 10000));
  return u64(u32(i32x4.extract_lane(eights, 0))) * 100000000 + u64(u32(i32x4.extract_lane(eights, 1)));
}

/** The upper half of a 128-bit product. */
function upperProduct(a: u64, b: u64): u64 {
  const low = (a >> 32) * (b & 0xffffffff) + (((a & 0xffffffff) * (b & 0xffffffff)) >> 32);
  const middle = (a & 0xffffffff) * (b >> 32) + (low & 0xffffffff);
  return (a >> 32) * (b >> 32) + (low >> 32) + (middle >> 32);
}

/**
 * The bits of the double nearest to w × 10^q, for w > 0: Algorithm 1 of Lemire, "Number parsing at a gigabyte per
 * second" (2021). Mushtak and Lemire, "Fast number parsing without fallback" (2023), prove that 128 bits always do.
 */
function nearest(w: u64, q: i32): u64 {
  const zeros = clz(w);
  const scaled = w << zeros;
  const five = FIVES + 16 * usize(q + MOST_POWER);
  let high = inline.always(upperProduct(scaled, load<u64>(five, 8)));
  let low = scaled * load<u64>(five, 8);
  if ((high & 0x1ff) === 0x1ff) {
    const rest = upperProduct(scaled, load<u64>(five));
    low += rest;
    high += u64(low < rest);
  }
  const top = high >> 63;
  let bits = high >> (top + 9);
  // Exactly half-way, the even neighbour wins.
  if (low <= 1 && q >= -4 && q <= 23 && (bits & 3) === 1 && bits << (top + 9) === high) bits -= 1;
  const exponent = u64(((217706 * q) >> 16) + 1085) + top - zeros;
  return (exponent << 52) + ((bits + 1) >> 1);
}

/** Stores the numeral that starts at `start`, and returns its end. Returns 0 if there is none, or none within range. */
export function readNumeral(start: usize, mark: u32, target: usize): usize {
  const sign: u32 = load<u8>(start);
  const first = start + usize(sign === 0x2d) + usize(sign === 0x2b);
  let at = first;
  let w: u64 = 0;
  let q: i32 = 0;
  while (isDigit(load<u8>(at))) w = 10 * w + u64(load<u8>(at++) - 0x30);
  const whole = at - first;
  if (whole > MOST_DIGITS) return 0;
  if (u32(load<u8>(at)) === mark) {
    const fraction = ++at;
    while (true) {
      const digits = i8x16.sub(v128.load(at), i8x16.splat(0x30));
      const count = usize(ctz(i8x16.bitmask(i8x16.gt_u(digits, i8x16.splat(9))) | 0x10000));
      if (w >= tenTo(MOST_DIGITS - count)) return 0;
      // A branch of its own lets the processor read on before it has counted.
      if (count === 16) {
        w = w * tenTo(16) + inline.always(sixteenDigits(digits));
        at += 16;
        continue;
      }
      const toRight = i8x16.add(
        i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
        i8x16.splat(i8(count - 16)),
      );
      w = w * tenTo(count) + inline.always(sixteenDigits(i8x16.swizzle(digits, toRight)));
      at += count;
      break;
    }
    q = i32(fraction - at);
  }
  if ((whole === 0 && q === 0) || q < -MOST_POWER) return 0;
  if ((load<u8>(at) | 0x20) === 0x65) {
    const powerSign: u32 = load<u8>(++at);
    at += usize(powerSign === 0x2d) + usize(powerSign === 0x2b);
    const from = at;
    let power: i32 = 0;
    while (isDigit(load<u8>(at))) power = 10 * power + i32(load<u8>(at++)) - 0x30;
    q += powerSign === 0x2d ? -power : power;
    if (at === from || at > from + 4 || abs(q) > MOST_POWER) return 0;
  }
  let bits: u64 = 0;
  // Clinger's case: both numbers are exact as doubles, so one division rounds correctly.
  if (w < 1000000000000 && u32(-q) <= 18) bits = reinterpret<u64>(f64(i64(w)) / f64(i64(tenTo(-q))));
  else if (w !== 0) bits = inline.always(nearest(w, q));
  store<u64>(target, bits | (u64(sign === 0x2d) << 63));
  return at;
}
