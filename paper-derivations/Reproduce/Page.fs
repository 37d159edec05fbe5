/// The Markdown page that sets each claim beside our figure.
module RadarClutter.Paper.Page

open System
open RadarClutter.Core
open RadarClutter.MonteCarlo

let private number (value: float) : string =
    if value <> 0.0 && abs value < 1e-4 then
        value.ToString "0.0e0"
    else
        value.ToString "0.000"

let private interval (show: float -> string) (estimate: Estimate) : string =
    $"{show estimate.Value} ({show estimate.Low} to {show estimate.High})"

let statedText (stated: Stated) : string =
    match stated with
    | Stated.Probability value -> $"{value}"
    | Stated.ProbabilityAtLeast 1.0 -> "1"
    | Stated.ProbabilityAtLeast least -> $"≥ {least}"
    | Stated.ProbabilityBelow limit
    | Stated.Below limit -> $"< {limit}"
    | Stated.Exceeds level -> $"> {level}"

let verdictText (verdict: Verdict) : string =
    match verdict with
    | Verdict.Reproduced -> "reproduced"
    | Verdict.UnderReading readings -> "reproduced under a reading: " + String.concat "; or " readings
    | Verdict.NotReproduced -> "not reproduced"

let private table (header: string list) (rows: string list list) : string =
    header :: List.map (fun _ -> "---") header :: rows
    |> List.map (fun cells -> "| " + String.concat " | " cells + " |")
    |> String.concat "\n"

let private claimTable (findings: Finding list) : string =
    let ours (reading: string, estimate: Estimate) =
        (if reading = "" then "" else $"{reading}: ") + interval number estimate

    table
        [
            "Claim"
            "Paper"
            "Ours, as printed"
            "Ours, under other readings"
            "Verdict"
        ]
        [
            for finding in findings ->
                [
                    finding.Subject
                    statedText finding.Stated
                    ours finding.Measured.Head
                    finding.Measured.Tail |> List.map ours |> String.concat "<br>"
                    if finding.Verdict.IsNotReproduced then
                        $"**{verdictText finding.Verdict}**"
                    else
                        verdictText finding.Verdict
                ]
        ]

let private crossingTable (crossings: Crossing list) : string =
    let decibels (value: float) =
        if Double.IsFinite value then
            value.ToString "0.0"
        else
            "over 30"

    let cell (estimate: Estimate) =
        if Double.IsFinite estimate.Low then
            interval decibels estimate
        else
            decibels estimate.Low

    table
        ([ "CPR in dB from which P_cc ≥ 0.75"; "Paper" ]
         @ List.map fst crossings.Head.OursDb)
        [
            for crossing in crossings ->
                [
                    crossing.Case
                    crossing.PaperDb |> Option.map string |> Option.defaultValue ""
                ]
                @ List.map (snd >> cell) crossing.OursDb
        ]

/// A histogram comes with its counts.
let private plot (panel: Panel) : string list =
    [
        $"[![{panel.Chart.Title}]({panel.File}.svg)]({panel.File}.csv)"
        match panel.Chart.XTicks with
        | Ticks.Named names ->
            table
                (panel.Chart.XTitle :: names)
                [
                    for curve in panel.Chart.Curves ->
                        curve.Label :: [ for _, count in curve.Points -> $"{count.Value}" ]
                ]
        | _ -> ()
    ]

let private section (outcome: Outcome) : string list =
    let crossings = List.collect _.Crossings outcome.Drawn

    [
        $"## {outcome.Figure.Title}"
        $"`--figures {outcome.Figure.Name}`. {outcome.Figure.Note}"
        if not outcome.Findings.IsEmpty then
            claimTable outcome.Findings
        if not crossings.IsEmpty then
            crossingTable crossings
        yield! List.collect plot outcome.Drawn
    ]

/// How many claims are reproduced, reproduced under a reading, and not reproduced.
let tally (findings: Finding list) : int list =
    let kinds: (Verdict -> bool) list =
        [ _.IsReproduced; _.IsUnderReading; _.IsNotReproduced ]

    [
        for kind in kinds -> findings |> List.filter (_.Verdict >> kind) |> List.length
    ]

let private summary (outcomes: Outcome list) : string =
    let anchor (title: string) =
        title.ToLowerInvariant().Replace(":", "").Replace(' ', '-')

    let row (name: string) (findings: Finding list) =
        name :: List.map string (tally findings)

    table
        [ "Claims about"; "Reproduced"; "Under a reading"; "Not reproduced" ]
        [
            for outcome in outcomes |> List.filter (_.Findings.IsEmpty >> not) do
                row $"[{outcome.Figure.Title}](#{anchor outcome.Figure.Title})" outcome.Findings
            row "All" (List.collect _.Findings outcomes)
        ]

let private guide: string =
    """## How to read the tables

The setting is the paper's: N = 9, K_P = 8, K_S = 32, clutter of rank 3 at a CNR of 30 dB, and a known rank. P_cc is the
probability of correct classification, and CPR the clutter power ratio. Each of our figures has its 95% interval in
brackets: Wilson's for a probability, and the normal approximation otherwise. Each plot links to its data as CSV.

**Readings.** As printed, Model 1's gains may fall to 0 ("floor 0"), α multiplies the CPR in dB, and β and the factor 1.5
multiply the power. The other readings are a gain floor of 1, and each factor in the other unit. Under every reading,
Model 1 has the corrected stationarity equation and LAPACK's completion of the basis.

**Verdicts.** A claim is *reproduced* if it agrees with our figure for the text as printed, *reproduced under a reading*
if it agrees only with another, and otherwise *not reproduced*. A stated value or bound agrees unless our interval
excludes it. The paper's probabilities come from 1000 trials too, so for those we use Newcombe's 95% interval of the
difference. A comparison (">") agrees only if our whole interval bears it out. A claim near its limit can change its
verdict with the seed.

**Some curves dip before they rise.** Model 1's examples multiply the CPR by random gains below 1, so at a low CPR a foreign
region is weaker than the cells under test. A rule that sees weaker regions does worst where the powers are about equal.

**A bound can hold while the curve differs.** The paper's CPRs read like the points where its curves cross 0.75, so a
second table gives our crossings, interpolated between the plotted CPRs. **Auto** is this project's default method, at
its default false-alarm rate of 1% and without being told the rank. It has no part in any verdict."""

/// The whole page. It holds nothing that changes between runs with equal settings.
let write (settings: Settings) (outcomes: Outcome list) : string =
    [
        "# The paper's claims, measured"
        $"Written by `dotnet run --project paper-derivations/Reproduce`, with {settings.Trials} trials for each figure and seed {settings.Seed}. Edits are lost at the next run."
        if settings.Trials < Experiment.PaperTrials then
            $"**The paper ran {Experiment.PaperTrials} trials. With fewer, the intervals are wide and the verdicts are weak.**"
        summary outcomes
        guide.ReplaceLineEndings "\n"
        yield! List.collect section outcomes
    ]
    |> String.concat "\n\n"
    |> fun page -> page + "\n"
