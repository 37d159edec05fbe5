/// Measures figures, and writes their files.
module RadarClutter.Paper.Reproduction

open System.IO
open nietras.SeparatedValues
open RadarClutter.Core
open RadarClutter.Formats
open RadarClutter.MonteCarlo

/// Every table and result figure of the paper, in its order, and then ours.
let figures: Figure list =
    [
        Ranks.model1
        Convergence.figure
        Decisions.model1Null
        Model1Curves.partiallyHomogeneous
        Model1Curves.oneEdge
        Model1Curves.twoEdges
        EdgeErrors.figure 1
        Ranks.model2
        Decisions.model2Null
        Model2Curves.heterogeneous
        Model2Curves.oneEdge
        Model2Curves.twoEdges
        Model2Curves.heterogeneousEdge
        Decisions.model2Confusion
        EdgeErrors.figure 2
        Detection.figure
    ]

/// A plot costs about as much as this many claims.
[<Literal>]
let private PanelWork = 30

/// The sum of what `measure` reports for a figure.
let work (figure: Figure) : int =
    PanelWork * figure.Panels.Length + figure.Claims.Length

let measure (settings: Settings) (advance: int -> unit) (figure: Figure) : Outcome =
    let counted (units: int) (result: 'T) =
        advance units
        result

    {
        Figure = figure
        Drawn = [ for panel in figure.Panels -> counted PanelWork (panel settings) ]
        Findings = [ for claim in figure.Claims -> counted 1 (Claim.judge settings claim) ]
    }

let private csv (header: string list) (rows: string list list) : string =
    use writer = SepWriterOptions(Sep ',', Escape = true).ToText()

    for cells in rows do
        let row = writer.NewRow()

        for name, cell in List.zip header cells do
            row.Item(name).Set(System.MemoryExtensions.AsSpan cell)

        row.Dispose()

    writer.ToString().ReplaceLineEndings "\n"

let private columns (estimate: Estimate) : string list =
    [
        for value in [ estimate.Value; estimate.Low; estimate.High ] -> value.ToString "G6"
    ]

let private chartTable (chart: Chart) : string =
    let position (x: float) =
        match chart.XTicks with
        | Ticks.Named names -> names[int x]
        | _ -> string x

    csv
        [ "Curve"; chart.XTitle; chart.YTitle; "Low"; "High" ]
        [
            for curve in chart.Curves do
                for x, y in curve.Points -> curve.Label :: position x :: columns y
        ]

let private claimTable (outcomes: Outcome list) : string =
    csv
        [ "Figure"; "Claim"; "Paper"; "Reading"; "Ours"; "Low"; "High"; "Verdict" ]
        [
            for outcome in outcomes do
                for finding in outcome.Findings do
                    for reading, estimate in finding.Measured ->
                        [
                            outcome.Figure.Name
                            finding.Subject
                            Page.statedText finding.Stated
                            reading
                        ]
                        @ columns estimate
                        @ [ Page.verdictText finding.Verdict ]
        ]

/// The name of the page in the output folder.
[<Literal>]
let PageFile = "claims.md"

/// Writes the plots, their tables and the page into a folder that exists.
let save (folder: string) (settings: Settings) (outcomes: Outcome list) : unit =
    let write (name: string) (text: string) =
        WholeFile.WriteText(Path.Join(folder, name), text)

    for panel in List.collect _.Drawn outcomes do
        write $"{panel.File}.svg" (Chart.svg panel.Chart)
        write $"{panel.File}.csv" (chartTable panel.Chart)

    write "claims.csv" (claimTable outcomes)
    write PageFile (Page.write settings outcomes)
