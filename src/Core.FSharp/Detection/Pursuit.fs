namespace RadarClutter.Core

open System
open System.Numerics

/// Takes the point returns out of one cell, one after another, each fitted between the bins (CLEAN: Högbom, 1974). So a
/// strong target's sidelobes in other bins are no targets, and hide none. It lives as long as the frame that it was made in.
[<Sealed>]
type internal Pursuit(frame: Frame, data: Observation, weighting: IWeighting, place: LookCell) =
    /// A cell with more returns than this holds an extended target, which the first ones already list.
    static let most = 12

    /// So many returns are fitted again as each is found, since each bends the fit of the others (RELAX: Li and Stoica, 1996).
    static let mostRefitted = 3

    let rest = data.Read(frame, place)

    let weighted, work =
        Rows.create frame rest.Count rest.Length, Rows.create frame 2 rest.Length

    /// A row for each return that was taken out, and a last one for the latest trial.
    let amplitudes = Rows.create frame (most + 1) rest.Count

    let aims, energies, noises =
        Scratch.create<Aim> frame most, Scratch.create<float> frame most, Scratch.create<float> frame most

    /// Each return's power in the directions that hold data, which no weighting changes.
    let powers = Scratch.create<float> frame most
    let mutable count, gain = 0, 1.0

    do
        for antenna in 0 .. rest.Count - 1 do
            weighting.Apply(rest[antenna], weighted[antenna])

    /// What is left of the cell: a row for each antenna.
    member _.Rest: Rows = rest

    /// The same, weighted.
    member _.Weighted: Rows = weighted

    /// The steering vector of the latest trial.
    member _.Vector: Row = work[0]

    /// Its gain.
    member _.Gain: float = gain

    /// The amplitude along it at each antenna.
    member _.Amplitudes: Row = amplitudes[most]

    member _.Count: int = count
    member _.IsFull: bool = count = most

    /// The power of a return that was taken out.
    member _.Power(index: int) : float = powers[index]

    /// Its weighted energy over that of clutter and noise.
    member _.Sinr(index: int) : float = energies[index] / noises[index]

    member private _.Along(aim: Aim, plain: bool) : float =
        let cell = if plain then rest else weighted
        let mutable energy = 0.0
        data.Steer(aim, work[0])
        gain <- if plain then 1.0 else max 1e-15 (weighting.Gain work[0])

        for antenna in 0 .. cell.Count - 1 do
            let output = Row.dot cell[antenna] work[0]
            amplitudes[most].Set(antenna, output * (1.0 / gain))
            energy <- energy + Row.squared output

        energy / gain / float cell.Count

    /// |v†Mz|² / v†Mv for what is left of the cell, as a mean over the antennas.
    member this.Try(aim: Aim) : float = this.Along(aim, false)

    /// Climbs along pulses or elements by parabolas, from a step in resolution cells, until it gains under half the noise.
    member private this.Climb(start: Aim, plain: bool, byPulse: bool, firstStep: float, noise: float) : Aim =
        let struct (pulses, elements) = data.Extent
        let extent = float (if byPulse then pulses else elements)

        let inline at (cells: float) =
            if byPulse then
                { start with PerPulse = cells / extent }
            else
                { start with
                    PerElement = cells / extent
                }

        let mutable centre = extent * (if byPulse then start.PerPulse else start.PerElement)
        let mutable step, rounds = firstStep, (if extent > 1.0 then 16 else 0)
        let mutable here = if rounds > 0 then this.Along(start, plain) else 0.0

        while rounds > 0 do
            let before, after =
                this.Along(at (centre - step), plain), this.Along(at (centre + step), plain)

            rounds <- rounds - 1

            if max before after > here then
                let next = if after > before then centre + step else centre - step

                // Further off, another bin is nearer, or the bank does not ask for it.
                if abs next <= 0.8 then
                    centre <- next
                    here <- max before after
                    step <- min 0.25 (2.0 * step)
                else
                    rounds <- 0
            else
                let shift = 0.5 * (after - before) / max 1e-300 (2.0 * here - before - after)
                let gained = 0.25 * (after - before) * shift
                centre <- centre + shift * step
                // A parabola misses the top of a lopsided peak by about the square of its step.
                if
                    4.0 * here * pown step 4 + gained * step * step < 0.5 * noise
                    && before + after > here
                then
                    rounds <- 0
                else
                    here <- this.Along(at centre, plain)
                    step <- step / 6.0

        at centre

    member private this.Climb(start: Aim, plain: bool, step: float, noise: float) : Aim =
        let struct (pulses, elements) = data.Extent
        let mutable aim = start

        for round in 0 .. (if pulses > 1 && elements > 1 then 1 else 0) do
            let size = if round = 0 then step else step / 6.0
            aim <- this.Climb(this.Climb(aim, plain, true, size, noise), plain, false, size, noise)

        aim

    /// The best fit near a bin. `noise` is the energy that clutter and noise give there.
    member this.Near(bin: int, noise: float) : Aim =
        this.Climb(Aim.At bin, false, 0.25, noise)

    /// The best fit near the peak of the cell's plain spectrum. An adaptive filter has a narrow null on a target that
    /// outshines its training cells by its sidelobes alone, and only this finds it.
    member this.Brightest(noise: float) : Aim =
        use inner = Frame.Open()
        let outputs, sums = data.Outputs(inner, rest), Table.Create(inner, 1, data.Bins)
        let mutable best = 0

        for antenna in 0 .. rest.Count - 1 do
            sums.AddPowers(0, 1.0, outputs[antenna])

        for bin in 1 .. data.Bins - 1 do
            best <- if sums[0][bin] > sums[0][best] then bin else best

        this.Climb(this.Climb(Aim.At best, true, 0.25, noise), false, 0.002, noise)

    /// Adds a return's vector back, or with −1 takes it out.
    member private _.Move(index: int, sign: float) : unit =
        data.Steer(aims[index], work[0])
        weighting.Apply(work[0], work[1])

        for antenna in 0 .. rest.Count - 1 do
            Row.add rest[antenna] (amplitudes[index][antenna] * sign) work[0]
            Row.add weighted[antenna] (amplitudes[index][antenna] * sign) work[1]

    member private this.Place(index: int, aim: Aim) : unit =
        aims[index] <- aim
        energies[index] <- this.Try aim
        powers[index] <- energies[index] * Row.energy work[0] / gain
        Row.assign amplitudes[index] 1.0 amplitudes[most]
        this.Move(index, -1.0)

    /// The weighted energy that is left, as a mean over the antennas.
    member _.Left() : float =
        let mutable sum = 0.0

        for antenna in 0 .. rest.Count - 1 do
            sum <- sum + (Row.dot weighted[antenna] rest[antenna]).Real

        max 0.0 sum / float rest.Count

    /// Takes the return along an aim out of the cell.
    member this.Take(aim: Aim, noise: float) : unit =
        noises[count] <- noise
        this.Place(count, aim)
        count <- count + 1
        let mutable sweeps = if count >= 2 && count <= mostRefitted then 8 else 0

        while sweeps > 0 do
            let before = this.Left()

            for index in 0 .. count - 1 do
                this.Move(index, 1.0)
                this.Place(index, this.Climb(aims[index], false, 0.04, noise))

            // What is not a few points gains little from each sweep.
            sweeps <-
                if before - this.Left() > max noise (0.2 * before) then
                    sweeps - 1
                else
                    0

    /// Leaves the latest return out of the peaks.
    member _.Forget() : unit = count <- count - 1

    /// Adds the returns that were taken out as peaks, but not one that fitting the others left with less than this SINR.
    member this.Report(least: float, into: ResizeArray<Peak>) : unit =
        for index in 0 .. count - 1 do
            if count = 1 || this.Sinr index >= least then
                data.Locate(
                    Peak.Along(place.Cell, aims[index], powers[index], this.Sinr index),
                    amplitudes[index],
                    into
                )
