namespace RadarClutter.Core

open System
open System.Collections.Generic
open System.Numerics

/// What the joining of a scan found besides its labels.
[<NoEquality; NoComparison>]
type internal AreaFindings =
    {
        Count: int
        /// The evidence over the threshold for each pair of neighbours, the lesser number first.
        Strengths: Dictionary<struct (int * int), float>
        /// For each look, the cells of small strong areas, counted from the look's first.
        Objects: ResizeArray<CellRange>[]
    }

/// Cuts a scan into areas: tiles merge into a first guess, the outlines move to the cell, and those that are no step go.
module internal AreaSearch =
    /// The most looks in an object. A narrow strip that runs on for longer is an area.
    [<Literal>]
    let private LongestObject: int = 16

    /// A strip no wider than this is a fixed scatterer and its range response, however long it is.
    [<Literal>]
    let private WidestScatterer: int = 8

    /// The fewest cells in an area that is weaker than a neighbour. Fades of a fresh texture make smaller ones,
    /// of any depth. They grow with the looks that share a texture, and the largest of them with the scan.
    [<Literal>]
    let private LeastHollow: int = 128

    /// The threshold of a scan of 64 x 300 cells, on which that was chosen.
    [<Literal>]
    let private UsualThreshold: float = 4.0

    /// The area of each tile, and their number. No area crosses a straight edge.
    let private areasOf (grid: ScanGrid) (tiles: ScanTiles) : int[] * int =
        let bands =
            Array.init tiles.Columns (fun column ->
                grid.StraightEdges
                |> Array.sumBy (fun (cell, _) ->
                    if 2 * cell < (2 * column + 1) * ScanTiles.Cells then
                        1
                    else
                        0))

        let numbers = Dictionary<struct (int * int), int>()

        let number (tile: int) (area: int) =
            numbers.TryAdd(struct (area, bands[tile % tiles.Columns]), numbers.Count)
            |> ignore

            numbers[struct (area, bands[tile % tiles.Columns])]

        let labels = fst (TileMerging.areas tiles) |> Array.mapi number
        labels, numbers.Count

    /// Labels the cells by their tiles' areas, and returns the number of those. A trend would be cut into bands, so the
    /// trend within the areas is taken out of the features until it stops changing.
    let private sketch (isLevel: bool) (findStraight: unit -> (int * float)[]) (grid: ScanGrid) : int =
        let plain = ScanTiles.ofGrid grid
        let origin, (whitener, repeated) = plain.Means[0], ScanTiles.whitener grid plain
        grid.Repeated <- repeated
        grid.LooksAlike <- if grid.IsPicture then 1.0 else ScanTiles.looksAlike grid
        grid.StraightEdges <- if repeated > 0.5 then findStraight () else [||]
        grid.Colouring <- snd (Matrix4x4.Invert whitener), origin

        let tiles =
            { plain with
                Means =
                    plain.Means
                    |> Array.map (fun mean -> Vector4.Transform(mean - origin, whitener))
            }

        let trend = Array.zeroCreate<Vector4> grid.Cells
        let mutable areas, roundsLeft = areasOf grid tiles, (if isLevel then 0 else 5)

        while roundsLeft > 0 && snd areas > 1 do
            let more = ScanTiles.trend grid.Cells tiles (fst areas) (snd areas)

            let columns = Array.map more (ScanTiles.middles grid.Cells tiles)

            roundsLeft <-
                if
                    columns
                    |> Array.exists (fun level -> Vector4.Distance(level, columns[columns.Length / 2]) > 1.5f)
                then
                    roundsLeft - 1
                else
                    -1

            if roundsLeft >= 0 then
                Array.iteri (fun cell level -> trend[cell] <- level + more (float cell)) trend
                Array.iteri (fun tile mean -> tiles.Means[tile] <- mean - columns[tile % tiles.Columns]) tiles.Means
                areas <- areasOf grid tiles

        let labels = fst areas

        for look in 0 .. grid.Looks - 1 do
            Cancellation.Check()

            for cell in 0 .. grid.Cells - 1 do
                let index = look * grid.Cells + cell
                grid.Features[index] <- Vector4.Transform(grid.Features[index] - origin, whitener) - trend[cell]
                grid.Labels[index] <- labels[ScanTiles.holding tiles look cell]

        snd areas

    /// Moves the outlines in each of some directions, and returns the number of connected areas that this leaves.
    let private refine (grid: ScanGrid) (directions: bool list) (count: int) : int =
        if count > 1 then
            let means, _ = ScanGrid.means grid count
            List.iter (Outlines.refine grid means) directions
            Pieces.absorbSlivers grid
            Pieces.separate grid
        else
            count

    /// Gives each area whose border with a larger one is no step to the most alike of those, until all borders stand. A
    /// short stretch of an area's outline has too little evidence to fail, unless both sides are alike. Returns the
    /// borders and the number of areas.
    [<TailCall>]
    let rec private confirm (grid: ScanGrid) (threshold: float) (count: int) : Border[] * int =
        let means, sizes = ScanGrid.means grid count

        let borders =
            if count > 1 then
                Borders.test grid means threshold
            else
                [||]

        let leastHollow =
            float LeastHollow * (1.0 + (grid.LooksAlike - 1.0) * threshold / UsualThreshold)

        let unions, hasGrown = Unions count, Array.zeroCreate<bool> count

        for area, own in Borders.byArea borders |> Array.sortBy (fun (area, _) -> sizes[area], area) do
            let outline = Array.sumBy _.Length own

            let isFade =
                float sizes[area] < leastHollow
                && grid.Repeated < 1.0
                && own |> Array.exists (fun border -> means[area].X < means[border.Other].X)

            let failing =
                own
                |> Array.filter (fun border ->
                    (border.Strength <= 1.0 || isFade)
                    && (border.Length >= 0.1 * outline || border.Contrast < 1.5)
                    && unions.Find border.Other = border.Other
                    && sizes[border.Other] >= sizes[area])

            if failing.Length > 0 && not hasGrown[area] then
                let into = (Array.minBy _.Contrast failing).Other
                unions.Unite(area, into)
                hasGrown[into] <- true

        match unions.Numbered() with
        | names, left when left < count ->
            ScanGrid.relabel grid names
            confirm grid threshold left
        | _ -> borders, count

    /// Gives each small area that is stronger than all around it to the weakest of its neighbours, and returns those of its
    /// runs that are nearer its level than theirs, with the number of areas left.
    let private takeObjects
        (grid: ScanGrid)
        (largest: int)
        (borders: Border[])
        (count: int)
        : ResizeArray<CellRange>[] * int =
        let means, sizes = ScanGrid.means grid count
        let runs = Array.init grid.Looks (Pieces.runs grid)

        let looks, widest, lastLook =
            Array.zeroCreate<int> count, Array.zeroCreate<int> count, Array.create count -1

        let unions, hosts = Unions count, Array.create count -1

        for look in 0 .. grid.Looks - 1 do
            for run in runs[look] do
                let area, isAtEnd =
                    grid.Labels[run.Start], run.Start % grid.Cells = 0 || run.End % grid.Cells = 0

                widest[area] <- max widest[area] (if isAtEnd then Int32.MaxValue else run.Length)
                looks[area] <- looks[area] + (if lastLook[area] < look then 1 else 0)
                lastLook[area] <- look

        for area, own in Borders.byArea borders do
            let isBelow (border: Border) =
                let rise = means[area] - means[border.Other]
                rise.X > 0.0f || rise.Y > -rise.X

            let isShort =
                looks[area] <= LongestObject
                && (looks[area] < grid.Looks || grid.Looks <= LongestObject / 2)

            if
                widest[area] <= largest
                && (isShort || sizes[area] <= WidestScatterer * looks[area])
                && Array.forall isBelow own
            then
                hosts[area] <- (own |> Array.minBy (fun border -> means[border.Other].X)).Other
                unions.Unite(area, hosts[area])

        let standsOut (run: CellRange) =
            let area = grid.Labels[run.Start]

            let level () =
                Array.reduce (+) grid.Features[run.Start .. run.End - 1] / float32 run.Length

            hosts[area] >= 0
            && Vector4.Dot(level () - 0.5f * (means[area] + means[hosts[area]]), means[area] - means[hosts[area]]) >
                0.0f

        let objects =
            runs
            |> Array.mapi (fun look own ->
                ResizeArray
                    [
                        for run in Array.filter standsOut own ->
                            {
                                Start = run.Start - look * grid.Cells
                                End = run.End - look * grid.Cells
                            }
                    ])

        let isAtObject (cell: int, _: float) =
            seq { max 0 (cell - 4) .. min (grid.Cells - 1) (cell + 4) }
            |> Seq.exists (fun near -> hosts[grid.Labels[grid.Looks / 2 * grid.Cells + near]] >= 0)

        // Left as they are, an object's edges and cells would hold up a border between the clutter on its two sides.
        grid.StraightEdges <- Array.filter (isAtObject >> not) grid.StraightEdges

        for run in Array.concat runs do
            let area = grid.Labels[run.Start]

            for index in run.Start .. (if hosts[area] >= 0 then run.End else run.Start) - 1 do
                grid.Features[index] <- means[hosts[area]]

        let names, left = unions.Numbered()
        ScanGrid.relabel grid names
        objects, left

    /// Labels every cell of a grid whose features are written, and destroys those. `speckles` holds the variance that
    /// speckle gives the first feature, and the second.
    let private label
        (settings: MapSettings)
        (speckles: float * float)
        (inflation: float)
        (grid: ScanGrid)
        : AreaFindings =
        let threshold =
            RadarClutter.Model.BorderModel.threshold settings.Auto.FalseAlarmRate grid.Looks grid.Cells

        ScanGrid.fillGaps grid
        ScanGrid.levelDiscretes grid

        let borders, count =
            sketch
                settings.Auto.Clutter.IsGaussian
                (fun () -> MeanProfile.straightEdges settings.Auto speckles inflation grid)
                grid
            |> refine grid [ true; false; true ]
            |> confirm grid threshold
            |> snd
            |> refine grid [ false; true; true ]
            |> confirm grid threshold

        let objects, left = takeObjects grid settings.LargestObject borders count

        let borders, left =
            if left < count then
                confirm grid threshold left
            else
                borders, left

        {
            Count = left
            Strengths =
                Dictionary(
                    borders
                    |> Array.map (fun border -> KeyValuePair(struct (border.One, border.Other), border.Strength))
                )
            Objects = objects
        }

    /// The same, for features along a basis.
    let find (settings: MapSettings) (basis: ClutterBasis) (inflation: float) (grid: ScanGrid) : AreaFindings =
        label settings basis.Speckles inflation grid

    /// The area of each cell of a picture of log powers, row after row, at the default options and with no objects. NaN
    /// stands for no data, and at least one cell has data.
    let ofLevels (looks: int) (cells: int) (logPowers: float32[]) : int[] =
        let grid = ScanGrid(looks, cells, false, IsPicture = true)

        for index in 0 .. logPowers.Length - 1 do
            if not (Single.IsNaN logPowers[index]) then
                grid.Features[index] <- Vector4.UnitX * logPowers[index]
                grid.IsLive[index] <- true

        let ofOneSample = Math.PI * Math.PI / 6.0

        label
            {
                Auto = Options.auto
                Rank = None
                LargestObject = 0
            }
            (ofOneSample, ofOneSample)
            1.0
            grid
        |> ignore

        grid.Labels
