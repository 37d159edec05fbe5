namespace RadarClutter.Core

open System.Collections.Generic

/// The area of each block of an image, or −1 where there is no data.
[<NoEquality; NoComparison>]
type internal ImageAreas =
    {
        Count: int
        Labels: int[]
        /// The area that a block is tested against: the brightest that it touches, since a border runs through blocks.
        Hosts: int[]
        /// The peak power of the scatterer that hides a block, or 0.
        Glare: float32[]
    }

/// Joins the rows of blocks into areas, as the looks of any scan are joined, and gives each object to the area around it.
module internal ImageAreas =
    /// An object's size is that of its blocks within this share of its strongest. Its sidelobes spread much further.
    let private core: float32 = 0.01f

    /// With its sidelobes an object may cover this many times the largest object's box.
    let private halo: int = 4

    /// Joining takes most of an image's time, so beyond this many blocks a look is two rows of them. The smallest lake that
    /// is found then doubles, to about 4,000 pixels.
    let private finest: int = 1 <<< 15

    let private labelsOf (blocks: Blocks) (ground: float32[]) : int[] =
        let down = if blocks.Count > finest then 1 else 0
        let looks, cells = ((blocks.Rows - 1) >>> down) + 1, blocks.Columns

        let sums, counts =
            Array.zeroCreate<float32>(looks * cells), Array.zeroCreate<float32>(looks * cells)

        let inline forEach (visit: int -> int -> unit) =
            for row in 0 .. blocks.Rows - 1 do
                for column in 0 .. blocks.Columns - 1 do
                    visit (row * blocks.Columns + column) ((row >>> down) * cells + column)

        forEach (fun block cell ->
            if blocks.Sums[block].X > 0.0f then
                sums[cell] <- sums[cell] + ground[block]
                counts[cell] <- counts[cell] + 1.0f)

        let areas, labels =
            AreaSearch.ofLevels looks cells (Array.map2 (/) sums counts), Array.zeroCreate blocks.Count

        forEach (fun block cell -> labels[block] <- areas[cell])
        labels

    /// Renames the labels, numbers them in the order in which the rows meet them, and returns how many there are.
    let private renumber (blocks: Blocks) (names: int[]) (labels: int[]) : int =
        let numbers = Array.create names.Length -1
        let mutable count = 0

        for block in 0 .. labels.Length - 1 do
            if blocks.Sums[block].X > 0.0f then
                let name = names[labels[block]]

                if numbers[name] < 0 then
                    numbers[name] <- count
                    count <- count + 1

                labels[block] <- numbers[name]
            else
                labels[block] <- -1

        count

    /// The mean level of each area, and its blocks.
    let private levelsOf (ground: float32[]) (labels: int[]) (count: int) : float[] * int[] =
        let sums, sizes = Array.zeroCreate<float> count, Array.zeroCreate<int> count

        for block in 0 .. labels.Length - 1 do
            if labels[block] >= 0 then
                sums[labels[block]] <- sums[labels[block]] + float ground[block]
                sizes[labels[block]] <- sizes[labels[block]] + 1

        Array.map2 (fun sum size -> sum / float size) sums sizes, sizes

    /// The neighbour with the longest border, if the area of these blocks is an object: brighter than all neighbours, with
    /// a core that fits in so many rows and columns of blocks.
    let private hostOf
        (blocks: Blocks)
        (labels: int[])
        (levels: float[])
        (rows: int, columns: int)
        (own: int[])
        : int option =
        let area, borders = labels[own[0]], Dictionary<int, int>()

        for block in own do
            Blocks.around blocks 1 block (fun near ->
                if labels[near] >= 0 && labels[near] <> area then
                    borders[labels[near]] <- borders.GetValueOrDefault(labels[near], 0) + 1)

        let least =
            core * (own |> Array.map (fun block -> blocks.Sums[block].Z) |> Array.max)

        let strong = own |> Array.filter (fun block -> blocks.Sums[block].Z >= least)

        let span (place: int -> int) =
            let places = Array.map place strong
            Array.max places - Array.min places + 1

        if
            borders.Count > 0
            && borders.Keys |> Seq.forall (fun other -> levels[other] < levels[area])
            && span (fun block -> block / blocks.Columns) <= rows
            && span (fun block -> block % blocks.Columns) <= columns
        then
            Some (borders |> Seq.maxBy _.Value).Key
        else
            None

    /// A ship's sidelobes may be an area around the ship's own, so this goes on until no object is left.
    [<TailCall>]
    let rec private absorb
        (blocks: Blocks)
        (ground: float32[])
        (box: int * int)
        (labels: int[])
        (count: int)
        : float[] * int[] =
        Cancellation.Check()
        let levels, sizes = levelsOf ground labels count
        let largest = int64 halo * int64 (fst box) * int64 (snd box)
        let small = Array.init count (fun _ -> ResizeArray<int>())

        for block in 0 .. labels.Length - 1 do
            if labels[block] >= 0 && int64 sizes[labels[block]] <= largest then
                small[labels[block]].Add block

        let names =
            small
            |> Array.mapi (fun area own ->
                if own.Count = 0 then
                    area
                else
                    defaultArg (hostOf blocks labels levels box (own.ToArray())) area)

        if names |> Array.indexed |> Array.forall (fun (area, name) -> area = name) then
            levels, sizes
        else
            absorb blocks ground box labels (renumber blocks names labels)

    let private hostsOf (blocks: Blocks) (labels: int[]) (levels: float[]) : int[] =
        let hosts = Array.copy labels

        for block in 0 .. labels.Length - 1 do
            let area = labels[block]

            let inline differs (step: int) =
                uint (block + step) < uint labels.Length && labels[block + step] <> area

            if
                area >= 0
                && (differs 1 || differs -1 || differs blocks.Columns || differs -blocks.Columns)
            then
                Blocks.around blocks 1 block (fun near ->
                    if hosts[near] >= 0 && levels[hosts[near]] < levels[area] then
                        hosts[near] <- area)

        hosts

    /// The largest object is in pixels, along azimuth and along range.
    let find (objectRows: int) (objectCells: int) (blocks: Blocks) : ImageAreas =
        let glare = Glare.find blocks
        let ground = Glare.ground blocks glare
        let labels = labelsOf blocks ground

        // An object that is not aligned with the blocks touches one more.
        let inBlocks (pixels: int) =
            if pixels = 0 then 0 else (pixels - 1) / blocks.Side + 2

        let levels, sizes =
            renumber blocks [| 0 .. Array.max labels |] labels
            |> absorb blocks ground (inBlocks objectRows, inBlocks objectCells) labels

        if levels.Length > 1 then
            Shores.extend blocks ground levels sizes labels

        {
            Count = levels.Length
            Labels = labels
            Hosts = hostsOf blocks labels levels
            Glare = glare
        }
