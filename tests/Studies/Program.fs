module RadarClutter.Studies.Program

open System

let private studies: Study list =
    [
        FalseAlarmStudy.study
        SensitivityStudy.study
        MapStudy.study
        SceneStudy.study
        JoinStudy.study
        ThresholdStudy.study
        DetectionStudy.study
        DetectorStudy.study
        ComparisonStudy.study
        RecordingStudy.study
        FrameStudy.study
        SlidingStudy.study
        ExtensionStudy.study
    ]

[<TailCall>]
let rec private parse (settings: Settings) (arguments: string list) : Settings option =
    match arguments with
    | [] -> Some settings
    | "--trials" :: text :: rest ->
        match Int32.TryParse text with
        | true, trials when trials > 1 -> parse { settings with Trials = trials } rest
        | _ -> None
    | "--seed" :: text :: rest ->
        match Int64.TryParse text with
        | true, seed -> parse { settings with Seed = seed } rest
        | _ -> None
    | "--out" :: folder :: rest -> parse { settings with Folder = folder } rest
    | _ -> None

let private usage () : int =
    eprintfn "Usage: dotnet run --project tests/Studies -- STUDY [--trials N] [--seed S] [--out FOLDER]"
    eprintfn "Tables go to standard output, and charts to docs/images unless --out is given. The studies:"

    for study in studies do
        eprintfn $"  {study.Name, -12} {study.Summary} ({study.DefaultTrials} trials)"

    2

[<EntryPoint>]
let main (arguments: string[]) : int =
    let settingsFor (study: Study) =
        List.tail (List.ofArray arguments)
        |> parse
            {
                Trials = study.DefaultTrials
                Seed = 1L
                Folder = "docs/images"
            }
        |> Option.map (fun settings -> study, settings)

    match
        studies
        |> List.tryFind (fun study -> Array.tryHead arguments = Some study.Name)
        |> Option.bind settingsFor
    with
    | Some(study, settings) ->
        study.Run settings
        0
    | None -> usage ()
