namespace RadarClutter.Paper

open RadarClutter.Core
open RadarClutter.MonteCarlo

/// The CPR from which a case's P_cc stays at 0.75 or more.
type Crossing =
    {
        Case: string
        /// The CPR that the paper names for this case, in dB.
        PaperDb: float option
        /// For each rule. Infinite where the curve ends below 0.75.
        OursDb: (string * Estimate) list
    }

/// One plot, which is also written as a table.
type Panel =
    {
        /// The name of its files, without an extension.
        File: string
        Chart: Chart
        Crossings: Crossing list
    }

/// One of the paper's figures or tables, with what the paper says of it. Nothing is measured until it is asked for.
[<NoEquality; NoComparison>]
type Figure =
    {
        /// What `--figures` calls it.
        Name: string
        Title: string
        /// What we assume where the paper is silent.
        Note: string
        Panels: (Settings -> Panel) list
        Claims: Claim list
    }

/// A figure that has been measured.
[<NoEquality; NoComparison>]
type Outcome =
    {
        Figure: Figure
        Drawn: Panel list
        Findings: Finding list
    }

module Panel =
    let curve (label: string) (colour: int) (stroke: Stroke) (points: (float * Estimate) list) : Curve =
        {
            Label = label
            Colour = colour
            Stroke = stroke
            Points = points
        }

    /// How many of the outcomes equal each of the values, as bars at 0, 1, 2 and so on.
    let histogram (label: string) (colour: int) (values: 'T list) (outcomes: 'T[]) : Curve =
        let trials = float outcomes.Length

        values
        |> List.mapi (fun place value ->
            let share = Estimate.share ((=) value) outcomes

            float place,
            {
                Estimate.Value = round (share.Value * trials)
                Estimate.Low = share.Low * trials
                Estimate.High = share.High * trials
            })
        |> curve label colour Stroke.Bars

    /// The points that the paper states, if it states any.
    let marks (legend: string) (points: (float * float) list) : Marks list =
        if points.IsEmpty then
            []
        else
            [ { Legend = legend; At = points } ]

    /// Says under the chart's title how it was measured.
    let create (settings: Settings) (file: string) (chart: Chart) : Panel =
        {
            File = file
            Chart =
                { chart with
                    Subtitle = $"CNR 30 dB, {settings.Trials} trials, 95%% confidence intervals"
                }
            Crossings = []
        }
