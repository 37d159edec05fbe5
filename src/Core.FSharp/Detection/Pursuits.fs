namespace RadarClutter.Core

/// A return that has passed its test.
[<Struct>]
type internal Passed =
    {
        Aim: Aim
        /// The weighted energy that clutter and noise give along it.
        Noise: float
    }

/// The part of a detector that a pursuit asks.
type internal IJudge =
    /// From each bin's power in what is left, writes that over its expected value, and its promise, which is above 1 if
    /// the bin is worth a test.
    abstract Rate: outputs: Rows * powers: Scratch<float> * ratios: Scratch<float> * promises: Scratch<float> -> unit
    /// Tests what is left at and around a bin.
    abstract Test: pursuit: Pursuit * bin: int * promises: Scratch<float> -> Passed voption

module internal Pursuits =
    /// Phase noise, clipping and errors of calibration spread a strong return over all bins, at least this far down.
    let private highestPedestal: float = 0.01

    /// Tests the bins of a cell in order of promise, and takes out what passes.
    let run (plan: TestPlan) (judge: IJudge) (pursuit: Pursuit) : unit =
        use frame = Frame.Open()
        let bins, table = plan.Data.Bins, Table.Create(frame, 3, plan.Data.Bins)
        let ratios, promises, tried = table[1], table[2], Scratch.create<bool> frame bins

        let rate () =
            use inner = Frame.Open()
            let outputs = plan.Data.Outputs(inner, pursuit.Weighted)
            table[0].Span.Clear()

            for antenna in 0 .. outputs.Count - 1 do
                table.AddPowers(0, 1.0 / float outputs.Count, outputs[antenna])

            judge.Rate(outputs, table[0], ratios, promises)

        rate ()
        let mutable more = true

        while more && not pursuit.IsFull do
            Cancellation.Check()
            let mutable best = -1

            for bin in 0 .. bins - 1 do
                if
                    promises[bin] > 1.0
                    && not tried[bin]
                    && plan.Testable[bin]
                    && (best < 0 || promises[bin] > promises[best])
                then
                    best <- bin

            more <- best >= 0

            if more then
                tried[best] <- true

                match judge.Test(pursuit, best, promises) with
                | ValueNone -> ()
                | ValueSome passed ->
                    tried[best] <- passed.Aim.Bin = best
                    pursuit.Take(passed.Aim, passed.Noise)
                    rate ()
                    let latest = pursuit.Count - 1

                    if pursuit.Power latest < highestPedestal * pursuit.Power 0 then
                        let pedestal = Series.quantile 0.5 (Scratch.copy frame (ratios.Truncate bins))

                        if pursuit.Sinr latest < plan.Threshold * pedestal / sqrt (float plan.Data.Antennas) then
                            pursuit.Forget()
                            more <- false

    /// For a detector whose threshold is a multiple of each bin's expected power. `means` has those powers, and 0 for a
    /// bin that is not to be tested. Returns that are `known` are taken out first.
    let against
        (plan: TestPlan)
        (weighting: IWeighting)
        (means: Scratch<float>)
        (factor: float)
        (cell: int)
        (known: Pursuit -> Aim[])
        (into: ResizeArray<Peak>)
        : unit =
        use frame = Frame.Open()
        let pursuit = Pursuit(frame, plan.Data, weighting, { Look = 0; Cell = cell })

        let isTaper = obj.ReferenceEquals(weighting, plan.Data.Taper)

        let judge =
            { new IJudge with
                member _.Rate(_, powers, ratios, promises) =
                    let mutable strongest = 1e-300

                    for power in powers.Span do
                        strongest <- max strongest power

                    for bin in 0 .. plan.Data.Bins - 1 do
                        ratios[bin] <- if means[bin] > 0.0 then powers[bin] / means[bin] else 0.0
                        // A taper gives every bin the same gain, and there the strongest comes first, whatever its mean.
                        let rank = if isTaper then powers[bin] / strongest else ratios[bin]

                        promises[bin] <- if ratios[bin] > factor then 2.0 + rank else 0.0

                member _.Test(pursuit, bin, _) =
                    pursuit.Try(Aim.At bin) |> ignore
                    let noise = means[bin] / pursuit.Gain
                    let near = pursuit.Near(bin, noise)

                    // An inverse covariance may have a null on the target, which then shows in any bin but its own.
                    let bright =
                        if pursuit.Count = 0 && not isTaper && plan.Data.Extent <> struct (1, 1) then
                            pursuit.Brightest noise
                        else
                            near

                    ValueSome
                        {
                            Aim =
                                (if pursuit.Try bright > pursuit.Try near then
                                     bright
                                 else
                                     near)
                            Noise = noise
                        }
            }

        for aim in known pursuit do
            if not pursuit.IsFull then
                pursuit.Try aim |> ignore
                pursuit.Take(aim, (means[aim.Bin] + 1e-300) / pursuit.Gain)

        run plan judge pursuit
        pursuit.Report(0.5 * factor, into)
