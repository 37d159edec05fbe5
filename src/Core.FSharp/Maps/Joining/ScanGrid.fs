namespace RadarClutter.Core

open System
open System.Numerics

/// The features of every cell of a scan, look after look, and the area that each is in.
[<Sealed>]
type internal ScanGrid(looks: int, cells: int, wraps: bool) =
    member _.Looks: int = looks

    member _.Cells: int = cells

    /// Whether the first look follows the last.
    member _.Wraps: bool = wraps

    /// Whether the cells are blocks of an image. Its rows repeat no texture, and its edges may lie close together.
    member val IsPicture: bool = false with get, set

    /// The share of a tile's standard deviation that every look repeats, as it does a texture that is fixed to the ground.
    member val Repeated: float = 0.0 with get, set

    /// How many neighbouring looks count as one independent look.
    member val LooksAlike: float = 1.0 with get, set

    /// Where a texture is repeated, the edges of the looks' mean: each a cell and its strength.
    member val StraightEdges: (int * float)[] = [||] with get, set

    /// What undoes the whitening of the features: they are multiplied by the matrix, and the vector is added.
    member val Colouring: Matrix4x4 * Vector4 = (Matrix4x4.Identity, Vector4.Zero) with get, set

    member val Features: Vector4[] = Array.zeroCreate (looks * cells)

    member val IsLive: bool[] = Array.zeroCreate (looks * cells)

    member val Labels: int[] = Array.zeroCreate (looks * cells)

/// A scan as parallel lines: its looks, or its columns of one range.
[<Struct; NoEquality; NoComparison>]
type internal ScanLines =
    {
        IsAlongRange: bool
        Count: int
        /// The places on a line.
        Length: int
        /// Whether a line closes on itself.
        IsClosed: bool
    }

    member inline this.Holds(place: int) : bool =
        this.IsClosed || (place >= 0 && place < this.Length)

    /// The index in the grid of a place that the lines hold.
    member inline this.Index(line: int, place: int) : int =
        if this.IsAlongRange then
            line * this.Length + place
        elif this.IsClosed then
            (place % this.Length + this.Length) % this.Length * this.Count + line
        else
            place * this.Count + line

module internal ScanGrid =
    let lines (isAlongRange: bool) (grid: ScanGrid) : ScanLines =
        {
            IsAlongRange = isAlongRange
            Count = if isAlongRange then grid.Looks else grid.Cells
            Length = if isAlongRange then grid.Cells else grid.Looks
            IsClosed = grid.Wraps && not isAlongRange
        }

    /// For each of so many places, one that is live: itself, or its mirror image in the nearest live one. A gap then has
    /// the level and the noise of what lies beside it. At least one place is live.
    let private standIns (count: int) (isLive: int -> bool) : int[] =
        let live = Array.filter isLive [| 0 .. count - 1 |]

        Array.init count (fun place ->
            let found = Array.BinarySearch(live, place)
            let next = ~~~found

            if found >= 0 then
                place
            elif next = live.Length || (next > 0 && place - live[next - 1] <= live[next] - place) then
                live[max 0 (next - 1 - (place - live[next - 1]) % 16)]
            else
                live[min (live.Length - 1) (next + (live[next] - place) % 16)])

    /// Gives blanked cells and missing looks the features of their neighbours. At least one cell is live.
    let fillGaps (grid: ScanGrid) : unit =
        let holds (look: int) (wanted: bool) =
            MemoryExtensions.Contains(ReadOnlySpan(grid.IsLive, look * grid.Cells, grid.Cells), wanted)

        for look in 0 .. grid.Looks - 1 do
            if holds look true && holds look false then
                let first = look * grid.Cells

                standIns grid.Cells (fun cell -> grid.IsLive[first + cell])
                |> Array.iteri (fun cell source -> grid.Features[first + cell] <- grid.Features[first + source])

        standIns grid.Looks (fun look -> holds look true)
        |> Array.iteri (fun look source ->
            Array.Copy(grid.Features, source * grid.Cells, grid.Features, look * grid.Cells, grid.Cells))

    /// In nepers.
    [<Literal>]
    let private TenDb: float32 = 2.3f

    /// Gives each cell that stands 10 dB above those four cells off on both sides the features of the stronger. A mast would
    /// otherwise draw a border through all looks.
    let levelDiscretes (grid: ScanGrid) : unit =
        let features = grid.Features

        for look in 0 .. grid.Looks - 1 do
            Cancellation.Check()

            for index in look * grid.Cells + 4 .. (look + 1) * grid.Cells - 5 do
                let rise = features[index] - Vector4.Max(features[index - 4], features[index + 4])

                if max rise.X rise.Y > TenDb then
                    features[index] <-
                        features[index
                                 + (if features[index + 4].X > features[index - 4].X then
                                        4
                                    else
                                        -4)]

    /// The mean features of each label.
    let means (grid: ScanGrid) (labels: int) : Vector4[] * int[] =
        let sums, sizes =
            Array.zeroCreate<Runtime.Intrinsics.Vector256<float>> labels, Array.zeroCreate<int> labels

        for look in 0 .. grid.Looks - 1 do
            Cancellation.Check()

            for index in look * grid.Cells .. (look + 1) * grid.Cells - 1 do
                let label, x = grid.Labels[index], grid.Features[index]

                sums[label] <-
                    sums[label]
                    + Runtime.Intrinsics.Vector256.Create(float x.X, float x.Y, float x.Z, float x.W)

                sizes[label] <- sizes[label] + 1

        let mean (label: int) =
            let x = sums[label] / float (max 1 sizes[label])
            Vector4(float32 x[0], float32 x[1], float32 x[2], float32 x[3])

        Array.init labels mean, sizes

    /// Replaces each label.
    let relabel (grid: ScanGrid) (names: int[]) : unit =
        let labels = grid.Labels

        for look in 0 .. grid.Looks - 1 do
            Cancellation.Check()

            for index in look * grid.Cells .. (look + 1) * grid.Cells - 1 do
                labels[index] <- names[labels[index]]

/// Sets of numbers that can be united.
[<Sealed>]
type internal Unions(count: int) =
    let parents: int[] = Array.init count id

    /// The number that stands for the set of another.
    member _.Find(item: int) : int =
        let mutable root = item

        while parents[root] <> root do
            parents[root] <- parents[parents[root]]
            root <- parents[root]

        root

    /// Adds the set of one item to that of another.
    member this.Unite(item: int, into: int) : unit =
        parents[this.Find item] <- this.Find into

    /// A number for the set of each item, from 0 in the order of their first items, and how many there are.
    member this.Numbered() : int[] * int =
        let numbers = Array.create count -1
        let mutable used = 0

        for item in 0 .. count - 1 do
            let root = this.Find item

            if numbers[root] < 0 then
                numbers[root] <- used
                used <- used + 1

            numbers[item] <- numbers[root]

        numbers, used
