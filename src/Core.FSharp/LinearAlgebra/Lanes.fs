namespace RadarClutter.Core

#nowarn "3535"

open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics

/// A SIMD register of doubles. Kernels are written once over it, with one independent problem in each lane.
/// A mask has all bits set in the lanes where it holds.
type internal ILanes<'V when 'V :> ILanes<'V>> =
    inherit IAdditionOperators<'V, 'V, 'V>
    inherit ISubtractionOperators<'V, 'V, 'V>
    inherit IMultiplyOperators<'V, 'V, 'V>
    inherit IDivisionOperators<'V, 'V, 'V>
    inherit IUnaryNegationOperators<'V, 'V>
    inherit IBitwiseOperators<'V, 'V, 'V>
    static abstract Count: int
    /// The same value in every lane.
    static abstract All: float -> 'V
    /// a·b + c, fused where the processor can.
    static abstract MulAdd: 'V * 'V * 'V -> 'V
    /// c − a·b, likewise.
    static abstract MulSub: 'V * 'V * 'V -> 'V
    /// The sum of the lanes.
    static abstract Sum: 'V -> float
    /// 1/a, to eight digits at least.
    static abstract RoughInverse: 'V -> 'V
    /// Exchanges lanes 0 and 1, 2 and 3, and so on: the real and imaginary parts of complex numbers.
    static abstract SwapPairs: 'V -> 'V
    static abstract Sqrt: 'V -> 'V
    static abstract Log: 'V -> 'V
    static abstract Abs: 'V -> 'V
    /// What `Max` and `Min` make of a NaN depends on the processor.
    static abstract Max: 'V * 'V -> 'V
    static abstract Min: 'V * 'V -> 'V
    /// The mask of a < b, which does not hold for a NaN.
    static abstract Less: 'V * 'V -> 'V
    /// The second argument where the mask holds, and the third elsewhere.
    static abstract Select: 'V * 'V * 'V -> 'V
    /// Whether the mask holds in some lane.
    static abstract Any: 'V -> bool

/// The constraints on a kernel's lane type.
type internal Lanes<'V when 'V: unmanaged and 'V: struct and 'V :> ILanes<'V>> = 'V

/// The runtime's own width, which works on any processor: four lanes with AVX2, and two with SSE2 or NEON.
[<Struct; NoEquality; NoComparison>]
type internal NativeLanes(value: Vector<float>) =
    member _.Value: Vector<float> = value

    interface ILanes<NativeLanes> with
        static member Count: int = Vector<float>.Count
        static member All(x: float) : NativeLanes = NativeLanes(Vector.Create<float> x)
        static member (+)(a: NativeLanes, b: NativeLanes) : NativeLanes = NativeLanes(a.Value + b.Value)
        static member (-)(a: NativeLanes, b: NativeLanes) : NativeLanes = NativeLanes(a.Value - b.Value)
        static member (*)(a: NativeLanes, b: NativeLanes) : NativeLanes = NativeLanes(a.Value * b.Value)
        static member (/)(a: NativeLanes, b: NativeLanes) : NativeLanes = NativeLanes(a.Value / b.Value)
        static member (~-)(a: NativeLanes) : NativeLanes = NativeLanes(-a.Value)

        static member (&&&)(a: NativeLanes, b: NativeLanes) : NativeLanes =
            NativeLanes(Vector.BitwiseAnd(a.Value, b.Value))

        static member (|||)(a: NativeLanes, b: NativeLanes) : NativeLanes =
            NativeLanes(Vector.BitwiseOr(a.Value, b.Value))

        static member (^^^)(a: NativeLanes, b: NativeLanes) : NativeLanes =
            NativeLanes(Vector.Xor(a.Value, b.Value))

        static member op_OnesComplement(a: NativeLanes) : NativeLanes =
            NativeLanes(Vector.OnesComplement a.Value)

        static member MulAdd(a: NativeLanes, b: NativeLanes, c: NativeLanes) : NativeLanes =
            NativeLanes(Vector.MultiplyAddEstimate(a.Value, b.Value, c.Value))

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member MulSub(a: NativeLanes, b: NativeLanes, c: NativeLanes) : NativeLanes =
            if X86.Fma.IsSupported && Vector<float>.Count = 4 then
                NativeLanes(
                    X86.Fma
                        .MultiplyAddNegated(a.Value.AsVector256(), b.Value.AsVector256(), c.Value.AsVector256())
                        .AsVector()
                )
            else
                NativeLanes(Vector.MultiplyAddEstimate(-a.Value, b.Value, c.Value))

        static member Sum(a: NativeLanes) : float = Vector.Sum a.Value

        static member RoughInverse(a: NativeLanes) : NativeLanes =
            NativeLanes(Vector<float>.One / a.Value)

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member SwapPairs(a: NativeLanes) : NativeLanes =
            if Vector<float>.Count = 2 then
                NativeLanes(Vector128.Shuffle(a.Value.AsVector128(), Vector128.Create(1L, 0L)).AsVector())
            elif Vector<float>.Count = 4 then
                NativeLanes(Vector256.Shuffle(a.Value.AsVector256(), Vector256.Create(1L, 0L, 3L, 2L)).AsVector())
            else
                NativeLanes(
                    Vector512
                        .Shuffle(a.Value.AsVector512(), Vector512.Create(1L, 0L, 3L, 2L, 5L, 4L, 7L, 6L))
                        .AsVector()
                )

        static member Sqrt(a: NativeLanes) : NativeLanes = NativeLanes(Vector.SquareRoot a.Value)
        static member Log(a: NativeLanes) : NativeLanes = NativeLanes(Vector.Log a.Value)
        static member Abs(a: NativeLanes) : NativeLanes = NativeLanes(Vector.Abs a.Value)

        static member Max(a: NativeLanes, b: NativeLanes) : NativeLanes =
            NativeLanes(Vector.MaxNative(a.Value, b.Value))

        static member Min(a: NativeLanes, b: NativeLanes) : NativeLanes =
            NativeLanes(Vector.MinNative(a.Value, b.Value))

        static member Less(a: NativeLanes, b: NativeLanes) : NativeLanes =
            NativeLanes(Vector.LessThan<float>(a.Value, b.Value))

        static member Select(a: NativeLanes, b: NativeLanes, c: NativeLanes) : NativeLanes =
            NativeLanes(Vector.ConditionalSelect<float>(a.Value, b.Value, c.Value))

        static member Any(mask: NativeLanes) : bool =
            not (Vector.EqualsAll(Vector.AsVectorInt64 mask.Value, Vector<int64>.Zero))

/// Eight lanes. The runtime keeps its own width at four even where AVX-512 is accelerated.
[<Struct; NoEquality; NoComparison>]
type internal WideLanes(value: Vector512<float>) =
    member _.Value: Vector512<float> = value

    interface ILanes<WideLanes> with
        static member Count: int = Vector512<float>.Count
        static member All(x: float) : WideLanes = WideLanes(Vector512.Create<float> x)
        static member (+)(a: WideLanes, b: WideLanes) : WideLanes = WideLanes(a.Value + b.Value)
        static member (-)(a: WideLanes, b: WideLanes) : WideLanes = WideLanes(a.Value - b.Value)
        static member (*)(a: WideLanes, b: WideLanes) : WideLanes = WideLanes(a.Value * b.Value)
        static member (/)(a: WideLanes, b: WideLanes) : WideLanes = WideLanes(a.Value / b.Value)
        static member (~-)(a: WideLanes) : WideLanes = WideLanes(-a.Value)

        static member (&&&)(a: WideLanes, b: WideLanes) : WideLanes =
            WideLanes(Vector512.BitwiseAnd(a.Value, b.Value))

        static member (|||)(a: WideLanes, b: WideLanes) : WideLanes =
            WideLanes(Vector512.BitwiseOr(a.Value, b.Value))

        static member (^^^)(a: WideLanes, b: WideLanes) : WideLanes =
            WideLanes(Vector512.Xor(a.Value, b.Value))

        static member op_OnesComplement(a: WideLanes) : WideLanes =
            WideLanes(Vector512.OnesComplement a.Value)

        static member MulAdd(a: WideLanes, b: WideLanes, c: WideLanes) : WideLanes =
            WideLanes(Vector512.MultiplyAddEstimate(a.Value, b.Value, c.Value))

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member RoughInverse(a: WideLanes) : WideLanes =
            if X86.Avx512F.IsSupported then
                let guess = X86.Avx512F.Reciprocal14 a.Value

                let error =
                    X86.Avx512F.FusedMultiplyAddNegated(a.Value, guess, Vector512<float>.One)

                WideLanes(X86.Avx512F.FusedMultiplyAdd(guess, error, guess))
            else
                WideLanes(Vector512<float>.One / a.Value)

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member SwapPairs(a: WideLanes) : WideLanes =
            WideLanes(Vector512.Shuffle(a.Value, Vector512.Create(1L, 0L, 3L, 2L, 5L, 4L, 7L, 6L)))

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member MulSub(a: WideLanes, b: WideLanes, c: WideLanes) : WideLanes =
            if X86.Avx512F.IsSupported then
                WideLanes(X86.Avx512F.FusedMultiplyAddNegated(a.Value, b.Value, c.Value))
            else
                WideLanes(Vector512.MultiplyAddEstimate(-a.Value, b.Value, c.Value))

        static member Sum(a: WideLanes) : float = Vector512.Sum a.Value

        static member Sqrt(a: WideLanes) : WideLanes = WideLanes(Vector512.Sqrt a.Value)
        static member Log(a: WideLanes) : WideLanes = WideLanes(Vector512.Log a.Value)
        static member Abs(a: WideLanes) : WideLanes = WideLanes(Vector512.Abs a.Value)

        static member Max(a: WideLanes, b: WideLanes) : WideLanes =
            WideLanes(Vector512.MaxNative(a.Value, b.Value))

        static member Min(a: WideLanes, b: WideLanes) : WideLanes =
            WideLanes(Vector512.MinNative(a.Value, b.Value))

        static member Less(a: WideLanes, b: WideLanes) : WideLanes =
            WideLanes(Vector512.LessThan<float>(a.Value, b.Value))

        static member Select(a: WideLanes, b: WideLanes, c: WideLanes) : WideLanes =
            WideLanes(Vector512.ConditionalSelect<float>(a.Value, b.Value, c.Value))

        static member Any(mask: WideLanes) : bool =
            not (Vector512.EqualsAll(Vector512.AsInt64 mask.Value, Vector512<int64>.Zero))

/// The usual operators, resolved through the generic-math interfaces, which integers and floats also have. The built-in
/// ones would force every kernel to be `inline`.
module internal LaneOperators =
    let inline (+) (a: 'T :> IAdditionOperators<'T, 'T, 'T>) (b: 'T) : 'T = 'T.op_Addition (a, b)
    let inline (-) (a: 'T :> ISubtractionOperators<'T, 'T, 'T>) (b: 'T) : 'T = 'T.op_Subtraction (a, b)
    let inline (~-) (a: 'T :> IUnaryNegationOperators<'T, 'T>) : 'T = 'T.op_UnaryNegation a
    let inline (*) (a: 'T :> IMultiplyOperators<'T, 'T, 'T>) (b: 'T) : 'T = 'T.op_Multiply (a, b)
    let inline (/) (a: 'T :> IDivisionOperators<'T, 'T, 'T>) (b: 'T) : 'T = 'T.op_Division (a, b)
    let inline (&&&) (a: 'T :> IBitwiseOperators<'T, 'T, 'T>) (b: 'T) : 'T = 'T.op_BitwiseAnd (a, b)
    let inline (^^^) (a: 'T :> IBitwiseOperators<'T, 'T, 'T>) (b: 'T) : 'T = 'T.op_ExclusiveOr (a, b)
    let inline (|||) (a: 'T :> IBitwiseOperators<'T, 'T, 'T>) (b: 'T) : 'T = 'T.op_BitwiseOr (a, b)
