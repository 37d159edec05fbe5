namespace RadarClutter.Core

open System
open System.Collections.Generic

/// One peak above the threshold, in one cell of one look. A cell may hold several, which differ in Doppler or angle.
[<Struct>]
type internal Return =
    {
        Look: int
        Cell: int
        /// In any unit that all returns share.
        Power: float
        Sinr: float
    }

/// How far a point spreads.
[<Struct>]
type internal PointResponse =
    {
        /// The resolution across looks, in looks: 1 if they are independent, and about 2 under a Hann window.
        Looks: float
        /// The same along range.
        Cells: float
        /// The SINR from which a return is detected.
        Threshold: float
        /// The cells after which range wraps round, as it does after an FFT; 0 if it does not.
        Ring: int
    }

/// The one rule from returns to targets. What a stronger return's sidelobes explain is dropped. Of the rest, what is
/// alike and connected is one target, and an extended target may have gaps in proportion to its size.
module internal Listing =
    /// No sidelobe has more than this share of its peak's amplitude. That of an unweighted response has 1/3.
    let private highestSidelobe: float = 0.35

    /// The furthest that a sidelobe is looked for, in samples.
    let private furthest: int = 512

    /// Sidelobes fall as 1 / distance or faster, to within this factor: a point between two cells has them lopsided.
    let private unevenness: float = 2.0

    /// The samples on each side of a peak that are its main lobe.
    let private shoulder (width: float) : int = max 1 (int (0.75 * width + 0.25))

    /// Finds returns by their place.
    [<Sealed>]
    type private Places(ring: int, returns: Return[]) =
        let heads = Dictionary<int64, int>(returns.Length)
        let next = Array.create returns.Length -1
        let origin = if returns.Length = 0 then 0 else returns[0].Cell

        let key (look: int) (cell: int) : int64 =
            let place =
                if ring > 0 then
                    ((cell - origin) % ring + ring) % ring
                else
                    cell

            int64 look * 4294967311L + int64 place

        do
            for index in 0 .. returns.Length - 1 do
                let place = key returns[index].Look returns[index].Cell
                next[index] <- heads.GetValueOrDefault(place, -1)
                heads[place] <- index

        /// The first return at a place, or -1.
        member _.First(look: int, cell: int) : int =
            heads.GetValueOrDefault(key look cell, -1)

        /// The next at the same place, or -1.
        member _.After(index: int) : int = next[index]

    /// The cells from one return to another, the shorter way round.
    let private offset (ring: int) (one: Return) (other: Return) : int =
        let cells = other.Cell - one.Cell

        if ring > 0 && 2 * abs cells > ring then
            cells - sign cells * ring
        else
            cells

    /// Whether a return lies under the sidelobes of a stronger one in its row or column. Their height is measured from
    /// the samples between the two, so that no taper need be known, and is at most that of an unweighted response.
    let private isSidelobe
        (response: PointResponse)
        (amplitudeAt: int -> int -> float)
        (source: Return)
        (weak: Return)
        : bool =
        let looks, cells = weak.Look - source.Look, offset response.Ring source weak
        let width = if looks = 0 then response.Cells else response.Looks
        let distance, amplitude = abs (looks + cells), sqrt weak.Power
        let least = amplitude * sqrt (min 1.0 (response.Threshold / weak.Sinr))
        // Noise rides on a sidelobe, and seldom by as much as the threshold.
        let bare = amplitude - 0.9 * least
        // A sample between the two that was not detected may be just under its threshold.
        let unseen =
            max least (sqrt (source.Power * min 1.0 (response.Threshold / source.Sinr)))

        let ceiling = 0.5 * width / (float distance - 0.5 * width) * sqrt source.Power

        let mutable under =
            distance > shoulder width && distance <= furthest && bare <= ceiling

        let mutable nearer = shoulder width

        while under && nearer < distance do
            let mutable height = unseen

            // An oversampled response has nulls, so each height is the greatest within one resolution cell.
            for other in max 1 (nearer + 1 - int (ceil width)) .. nearer do
                height <- max height (amplitudeAt (source.Look + sign looks * other) (source.Cell + sign cells * other))

            under <- bare <= unevenness * height * float nearer / float distance
            nearer <- nearer + 1

        under

    /// Marks the returns that are sidelobes. `order` has the strongest first.
    let private sidelobes
        (response: PointResponse)
        (alike: int -> int -> bool)
        (places: Places)
        (returns: Return[])
        (order: int[])
        : bool[] =
        let marks, lines =
            Array.create returns.Length false, Dictionary<struct (int * int), ResizeArray<int>>()
        // Stronger returns are filed by row and by column, in pieces, so that the work stays linear.
        let row (one: Return) (piece: int) = struct (2 * one.Look, piece)
        let column (one: Return) (piece: int) = struct (2 * one.Cell + 1, piece)

        for index in order do
            Cancellation.Check()
            let weak = returns[index]

            let amplitudeAt (look: int) (cell: int) =
                let mutable most, other = 0.0, places.First(look, cell)

                while other >= 0 do
                    most <-
                        if alike index other then
                            max most returns[other].Power
                        else
                            most

                    other <- places.After other

                sqrt most

            let search (line: struct (int * int)) =
                match lines.TryGetValue line with
                | true, sources ->
                    let mutable k = 0

                    while not marks[index]
                          && k < sources.Count
                          && weak.Power <= highestSidelobe * highestSidelobe * returns[sources[k]].Power do
                        marks[index] <-
                            alike index sources[k]
                            && isSidelobe response amplitudeAt returns[sources[k]] weak

                        k <- k + 1
                | _ -> ()

            for piece in -1 .. 1 do
                search (row weak (weak.Cell / furthest + piece))
                search (column weak (weak.Look / furthest + piece))

                if response.Ring > furthest then
                    search (row weak ((weak.Cell - response.Ring) / furthest + piece))
                    search (row weak ((weak.Cell + response.Ring) / furthest + piece))

            if weak.Sinr * highestSidelobe * highestSidelobe >= 0.5 * response.Threshold then
                for line in [| row weak (weak.Cell / furthest); column weak (weak.Look / furthest) |] do
                    lines.TryAdd(line, ResizeArray()) |> ignore
                    lines[line].Add index

        marks

    /// How far a group of this length reaches for more returns: to its neighbours, and over half of what it is longer
    /// than a point, up to a few resolution cells.
    let private reach (width: float) (length: int) : int =
        (if width < 1.5 then 1 else 2)
        + Math.Clamp((length - 2 * shoulder width) / 2, 0, int (2.0 * width) + 1)

    /// The targets, strongest first, each as indices of its returns, strongest first. `alike` says whether two returns are
    /// within about one resolution cell of each other in Doppler and angle.
    let group (response: PointResponse) (alike: int -> int -> bool) (returns: Return[]) : int[][] =
        let order =
            Array.init returns.Length id
            |> Array.sortBy (fun index -> struct (-returns[index].Power, index))

        let places = Places(response.Ring, returns)
        let dropped = sidelobes response alike places returns order
        let kept = order |> Array.filter (fun index -> not dropped[index])
        let parents = Array.init returns.Length id

        let root (index: int) =
            let mutable top = index

            while parents[top] <> top do
                parents[top] <- parents[parents[top]]
                top <- parents[top]

            top

        let link (members: int[]) =
            Cancellation.Check()
            let head = returns[members[0]]
            let mutable above, below, before, after = 0, 0, 0, 0

            for index in members do
                let looks, cells =
                    returns[index].Look - head.Look, offset response.Ring head returns[index]

                above <- min above looks
                below <- max below looks
                before <- min before cells
                after <- max after cells

            let looks, cells =
                reach response.Looks (below - above + 1), reach response.Cells (after - before + 1)

            for index in members do
                for look in returns[index].Look - looks .. returns[index].Look + looks do
                    for cell in returns[index].Cell - cells .. returns[index].Cell + cells do
                        let mutable other = places.First(look, cell)

                        while other >= 0 do
                            if not dropped[other] && root other <> root index && alike index other then
                                parents[root other] <- root index

                            other <- places.After other

        let mutable groups, before = Array.map Array.singleton kept, Int32.MaxValue

        while groups.Length < before do
            Array.iter link groups
            before <- groups.Length
            groups <- kept |> Array.groupBy root |> Array.map snd

        groups
