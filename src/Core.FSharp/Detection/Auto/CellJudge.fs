namespace RadarClutter.Core

open System

/// What one model makes of one cell.
[<NoEquality; NoComparison>]
type internal CellVerdict =
    {
        /// The detections, or a test for every bin if all are kept.
        Tests: CellTest[]
        Peaks: Peak[]
        /// The log-likelihood of the model with those peaks, less a price for each.
        Score: float
    }

/// Tests one cell of a stretch. `Model.TargetTest` states the test of one steering vector plainly.
[<Sealed>]
type internal CellJudge(plan: TestPlan, screening: Screening, model: StretchModel, levels: BinLevels, index: int) =
    /// What the range response adds to the variance of a level's logarithm in a cell where two regions mix.
    static let mixing = 0.5

    /// Against the surroundings a bin's scale counts as measured from this many cells or more, since a target's own sidelobes
    /// make it vary along range.
    static let leastFreedom = 10.0

    /// The share of a return's power from which a bin sees it too.
    static let overlap = 0.1

    let data, subspace, place = plan.Data, model.Subspace, model.Stretch.Places[index]
    let tests = ResizeArray<CellTest>()
    /// The whitened energy of the strongest return that was put down to clutter, which the filters' errors let through.
    let mutable refused = 0.0

    let whitened = model.Levels[0][index] * model.UsualEnergy

    let mutable triedBrightest =
        model.Trains[index] && model.Weights[index] = 1.0 || subspace.Rank = 0

    /// The least that a bin's output is expected to hold, over its nominal power, once a return of this energy was refused.
    let lowest (bin: int) (refusal: float) : float =
        let share = levels.Shares[bin]

        share * levels.Lowest[0][index]
        + (1.0 - share) * levels.Lowest[1][index]
        + 0.5 * min refusal whitened / model.Vectors

    /// The statistic and the SINR of an output, whose power is over the nominal one.
    let against
        (pursuit: Pursuit)
        (aim: Aim)
        (clutter: Level)
        (floor: Level)
        (output: Output)
        : struct (float * float) =
        let struct (summed, sinr) = Tail.measure clutter floor output

        match data.Beams with
        | None -> struct (summed, sinr)
        | Some _ when summed > 2.0 * plan.Threshold -> struct (summed, sinr)
        | Some array ->
            let mean = Row.energy pursuit.Amplitudes / float data.Antennas + 1e-300
            // Clutter from few directions is gathered by a beam as a target is.
            let gain =
                array.Best(aim, pursuit.Amplitudes) / mean * float output.Shape
                / float data.Antennas

            let struct (beamed, _) =
                Tail.measure
                    clutter
                    floor
                    { output with
                        Power = output.Power * gain
                        Shape = 1
                        Freedom = output.Freedom * float output.Shape
                    }

            struct (max (summed + log (1.0 - Charges.beams)) (beamed + log (Charges.beams / array.Tests plan.Threshold)),
                    sinr)

    /// The statistic along an aim, and the energy that clutter and noise give there.
    member _.Measure(pursuit: Pursuit, aim: Aim, charge: float) : struct (float * float * float) =
        let energy = pursuit.Try aim

        let struct (clutter, floor, share, whitened) =
            OwnLevels.levels model index pursuit energy

        let struct (scale, freedom) = BinLevels.scaleFor plan model levels aim.Bin index
        let struct (undo, leak) = StretchModel.deletion model index whitened

        let output =
            {
                Power = energy * undo / (subspace.Floor * scale)
                Clutter = share
                Floor = 1.0 - share
                Steady = leak
                Shape = levels.Shapes[aim.Bin]
                Freedom = freedom
            }

        let struct (own, ownSinr) = against pursuit aim clutter floor output

        let usual =
            model.UsualEnergy / model.Vectors * (if subspace.Rank > 0 then 1.0 else 0.0)

        // A target that is no point fills the cell's other directions too, and only its surroundings show it.
        let struct (around, aroundSinr) =
            if
                plan.Tally.KeepsAll
                || output.Power >
                    plan.Threshold / float data.Antennas
                    * exp (min model.Clutter.Wide[index] model.Floor.Wide[index])
            then
                against
                    pursuit
                    aim
                    (Forecast.wideLevel model.Clutter index)
                    (Forecast.wideLevel model.Floor index)
                    { output with
                        Freedom = max output.Freedom (min model.Worth leastFreedom)
                        Clutter = share + usual
                        Steady = refused / model.Vectors + sqrt undo - 1.0
                    }
            else
                struct (0.0, 0.0)

        if around - max charge Charges.surroundings > own - charge then
            struct (around - max charge Charges.surroundings, aroundSinr, energy / (aroundSinr + 1e-300))
        else
            struct (own - charge, ownSinr, energy / (ownSinr + 1e-300))

    member private _.Record(bin: int, statistic: float, sinr: float) : unit =
        if statistic > plan.Threshold && not (tests.Exists(fun test -> test.Bin = bin)) then
            tests.Add(CellTest.Judged(place.Cell, bin, model.TrainingCount, statistic, plan.Threshold, sinr))

    /// Tests a vector between the bins, unless its bin has passed already.
    member private this.Between
        (pursuit: Pursuit, aim: Aim, hasPassed: bool, promises: Scratch<float>)
        : Passed voption =
        let struct (statistic, sinr, noise) = this.Measure(pursuit, aim, Charges.search)

        if plan.Testable[aim.Bin] && (hasPassed || statistic > plan.Threshold) then
            this.Record(aim.Bin, statistic, sinr)
            ValueSome { Aim = aim; Noise = noise }
        else
            let refusal = sinr * noise / subspace.Floor

            if refusal > refused then
                for bin in 0 .. data.Bins - 1 do
                    promises[bin] <- promises[bin] * lowest bin refused / lowest bin refusal

                refused <- refusal

            ValueNone

    /// Bins that overlap the latest trial see the same return, and each has its own test before that is taken out.
    member private this.RecordAlike(pursuit: Pursuit, bin: int, promises: Scratch<float>) : unit =
        use frame = Frame.Open()

        let likeness =
            data.Outputs(frame, RowProducts.scaled frame 1.0 (Rows(pursuit.Vector.Real, 1, pursuit.Rest.Length)))[0]

        for other in 0 .. data.Bins - 1 do
            if
                other <> bin
                && promises[other] > 1.0
                && plan.Testable[other]
                && Row.squared likeness[other] > overlap
            then
                let struct (statistic, sinr, _) = this.Measure(pursuit, Aim.At other, 0.0)
                this.Record(other, statistic, sinr)

    /// Pursues the cell if it is `promising`. The score is found only if it is `contested`.
    member this.Verdict(promising: bool, contested: bool) : CellVerdict =
        use frame = Frame.Open()
        let pursuit, peaks = Pursuit(frame, data, subspace, place), ResizeArray<Peak>()

        // The screen is part of the test, so that keeping every test changes no decision.
        let clear =
            [|
                if plan.Tally.KeepsAll then
                    for bin in 0 .. data.Bins - 1 do
                        if plan.Testable[bin] then
                            let struct (statistic, sinr, _) = this.Measure(pursuit, Aim.At bin, 0.0)

                            CellTest.Judged(
                                place.Cell,
                                bin,
                                model.TrainingCount,
                                min statistic plan.Threshold,
                                plan.Threshold,
                                sinr
                            )
            |]

        if promising then
            Pursuits.run plan this pursuit
            pursuit.Report(0.5 * plan.Threshold / float data.Antennas, peaks)

        let doubt =
            if contested && Stretches.mayMix plan plan.Response.Guard place.Cell then
                mixing
            else
                0.0

        let mutable score =
            if contested then
                OwnLevels.likelihood model index pursuit doubt
            else
                0.0

        for found in 0 .. pursuit.Count - 1 do
            score <-
                score
                - float data.Antennas * (1.0 + log (1.0 + pursuit.Sinr found))
                - 0.5 * plan.Threshold

        {
            Tests = Array.append clear (tests.ToArray())
            Peaks = peaks.ToArray()
            Score = score
        }

    interface IJudge with
        member _.Rate(outputs: Rows, powers: Scratch<float>, ratios: Scratch<float>, promises: Scratch<float>) : unit =
            let struct (undo, _) = StretchModel.deletion model index whitened
            let floor, bins = levels.Lowest[1][index], data.Bins

            promises.Span.Clear()

            if data.Beams.IsSome then
                data.Beams.Value.Screen(outputs, powers, screening.Beam * floor * subspace.Floor, promises)

            for bin in 0 .. bins - 1 do
                let factor = undo / (levels.Nominal[bin] * levels.Scale bin * lowest bin refused)

                ratios[bin] <- if plan.Testable[bin] then powers[bin] * factor else 0.0
                promises[bin] <- max (promises[bin] * factor / screening.Beam) (ratios[bin] / screening.Alone)

            for bin in 0 .. bins - 1 do
                let beside =
                    max ratios[(if bin = 0 then bins else bin) - 1] ratios[if bin = bins - 1 then 0 else bin + 1]

                if ratios[bin] >= beside then
                    promises[bin] <- max promises[bin] ((ratios[bin] + beside) / screening.InPairs)

            // An outlier is searched even if it lies in the filters' null.
            if not triedBrightest && not model.Trains[index] && data.Extent <> struct (1, 1) then
                let first = plan.Testable.Span.IndexOf true
                promises[first] <- max promises[first] 2.0

        member this.Test(pursuit: Pursuit, bin: int, promises: Scratch<float>) : Passed voption =
            let noise =
                subspace.Floor
                * levels.Scale bin
                * min levels.Lowest.[0].[index] levels.Lowest.[1].[index]

            let searches, isFirst = data.Extent <> struct (1, 1), not triedBrightest
            triedBrightest <- true

            let brightest =
                if isFirst && searches then
                    let aim = pursuit.Brightest noise

                    if pursuit.Try aim > pursuit.Try(Aim.At bin) then
                        this.Between(pursuit, aim, false, promises)
                    else
                        ValueNone
                else
                    ValueNone

            match brightest with
            | ValueSome brightest -> ValueSome brightest
            | ValueNone ->
                let struct (statistic, sinr, expected) = this.Measure(pursuit, Aim.At bin, 0.0)
                this.Record(bin, statistic, sinr)

                if searches then
                    let passed =
                        this.Between(pursuit, pursuit.Near(bin, noise), statistic > plan.Threshold, promises)

                    if passed.IsSome then
                        this.RecordAlike(pursuit, bin, promises)

                    passed
                elif statistic > plan.Threshold then
                    ValueSome { Aim = Aim.At bin; Noise = expected }
                else
                    ValueNone
