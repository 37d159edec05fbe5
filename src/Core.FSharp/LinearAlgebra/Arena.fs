namespace RadarClutter.Core

#nowarn "9"

open System
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open Microsoft.FSharp.NativeInterop

/// Unchecked access to arena memory.
[<AutoOpen>]
module internal Pointer =
    /// The address `count` elements further on.
    let inline (+>) (pointer: nativeptr<'T>) (count: int) : nativeptr<'T> = NativePtr.add pointer count

    let inline get (pointer: nativeptr<'T>) (index: int) : 'T = NativePtr.get pointer index

    let inline put (pointer: nativeptr<'T>) (index: int) (value: 'T) : unit = NativePtr.set pointer index value

    let inline recast (pointer: nativeptr<'T>) : nativeptr<'U> =
        NativePtr.ofNativeInt (NativePtr.toNativeInt pointer)

    let inline precedes (pointer: nativeptr<'T>) (limit: nativeptr<'T>) : bool =
        NativePtr.toNativeInt pointer < NativePtr.toNativeInt limit

    let inline spanOf (pointer: nativeptr<'T>) (count: int) : Span<'T> =
        Span<'T>(NativePtr.toVoidPtr pointer, count)

/// One thread's stack of pinned working memory. Once it has grown to fit a problem, it allocates no more.
[<Sealed; AllowNullLiteral>]
type internal Arena() =
    let blocks = ResizeArray<byte[]>()
    let mutable block = 0
    let mutable used = 0
    let mutable depth = 0

    [<ThreadStatic; DefaultValue>]
    static val mutable private current: Arena

    static member Current: Arena =
        if isNull Arena.current then
            Arena.current <- Arena()

        Arena.current

    /// Uninitialised room, aligned to 64 bytes and with as many to spare after it.
    member _.Take(bytes: int) : nativeint =
        let needed = Checked.(+) bytes 191 &&& ~~~63

        while block < blocks.Count && blocks[block].Length - used < needed do
            block <- block + 1
            used <- 0

        if block = blocks.Count then
            blocks.Add(GC.AllocateUninitializedArray<byte>(max needed (1 <<< min 24 (18 + block)), true))

        let address = Marshal.UnsafeAddrOfPinnedArrayElement(blocks[block], used)
        used <- used + needed
        (address + 63n) &&& ~~~63n

    /// The number of open frames.
    member _.Depth: int = depth

    member _.Mark: struct (int * int) = struct (block, used)

    member this.Enter() : struct (int * int) =
        depth <- depth + 1
        this.Mark

    member _.Rewind(mark: struct (int * int)) : unit =
        let struct (markedBlock, markedUsed) = mark
        block <- markedBlock
        used <- markedUsed

    member this.Leave(mark: struct (int * int)) : unit =
        this.Rewind mark
        depth <- depth - 1

        if depth = 0 then
            // A thread keeps 64 MiB at most between calls.
            let mutable kept = 0L
            let mutable count = 0

            while count < blocks.Count && kept + int64 blocks[count].Length <= (64L <<< 20) do
                kept <- kept + int64 blocks[count].Length
                count <- count + 1

            blocks.RemoveRange(count, blocks.Count - count)

/// A scope of the thread's arena: what is taken from it is given back when it is disposed. Only the innermost frame
/// gives out room, since an inner one would free what an outer one took meanwhile.
[<Struct; NoEquality; NoComparison>]
type internal Frame private (arena: Arena, mark: struct (int * int), depth: int) =
    static member Open() : Frame =
        let arena = Arena.Current
        let mark = arena.Enter()
        new Frame(arena, mark, arena.Depth)

    [<MethodImpl(MethodImplOptions.NoInlining)>]
    static member private NotInnermost() : unit =
        invalidOp "Working memory was asked of a frame that is closed, or that has another one open inside it."

    /// Uninitialised room for `count` values, aligned to 64 bytes.
    member _.Take<'T when 'T: unmanaged>(count: int) : nativeptr<'T> =
        if arena.Depth <> depth then
            Frame.NotInnermost()

        NativePtr.ofNativeInt (arena.Take(Checked.(*) count sizeof<'T>))

    /// How much has been taken so far.
    member _.Mark() : struct (int * int) = arena.Mark

    /// Gives back what was taken since a mark. None of that may be read again.
    member _.Rewind(since: struct (int * int)) : unit =
        if arena.Depth <> depth then
            Frame.NotInnermost()

        arena.Rewind since

    /// Fresh memory is slow to touch, so a large table is cleared a megabyte at a time.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    static member private ClearLarge(room: nativeptr<float>, count: int) : unit =
        for start in 0..131072 .. count - 1 do
            Cancellation.Check()
            (spanOf (room +> start) (min 131072 (count - start))).Clear()

    /// Room for `count` zeros.
    member this.Zeros(count: int) : nativeptr<float> =
        let room = this.Take<float> count

        if count <= 131072 then
            (spanOf room count).Clear()
        else
            Frame.ClearLarge(room, count)

        room

    interface IDisposable with
        member _.Dispose() : unit = arena.Leave mark
