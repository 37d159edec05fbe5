/// The logarithm for inner loops. The runtime's vector logarithm is a call, and spends most of its time on zeros,
/// subnormals, infinities and NaN.
module internal RadarClutter.Core.Logarithm

open System.Runtime.CompilerServices
open System.Runtime.Intrinsics

/// The bits of √½.
[<Literal>]
let private RootHalf: int64 = 0x3FE6A09E667F3BCDL

/// ln x, to about 1e-15, of positive finite numbers. Zero gives about −709.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let ofPositive (x: Vector256<float>) : Vector256<float> =
    let inline mulAdd (a: Vector256<float>) (b: Vector256<float>) (c: Vector256<float>) =
        Vector256.MultiplyAddEstimate(a, b, c)

    let inline pair (t: Vector256<float>) (power: float) =
        mulAdd t (Vector256.Create(2.0 / (power + 2.0))) (Vector256.Create(2.0 / power))

    // x = 2^e m, with m from √½ to √2. The exponent's bits, put under those of 2^52, are read as a double.
    let bits = x.AsInt64() + Vector256.Create(0x3FF0000000000000L - RootHalf)

    let biased =
        Vector256.ShiftRightLogical(bits, 52) ||| Vector256.Create 0x4330000000000000L

    let e = biased.AsDouble() - Vector256.Create(4503599627370496.0 + 1023.0)

    let m =
        Vector256.AsDouble((bits &&& Vector256.Create 0xFFFFFFFFFFFFFL) + Vector256.Create RootHalf)

    // ln m = 2 (s + s³/3 + s⁵/5 + …), summed in pairs so that the products overlap.
    let s = (m - Vector256<float>.One) / (m + Vector256<float>.One)
    let t = s * s
    let t2 = t * t
    let t4 = t2 * t2
    let low = mulAdd t2 (pair t 5.0) (pair t 1.0)

    let high =
        mulAdd t4 (Vector256.Create(2.0 / 17.0)) (mulAdd t2 (pair t 13.0) (pair t 9.0))

    mulAdd s (mulAdd t4 high low) (e * 0.6931471805599453)
