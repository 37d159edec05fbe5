/// The command line of the reproduction.
module RadarClutter.Paper.Program

open System
open System.CommandLine
open System.Diagnostics
open System.IO
open RadarClutter.Formats
open Spectre.Console

let private names: string =
    Reproduction.figures |> List.map _.Name |> String.concat ", "

/// A name selects every figure that holds it as whole words, so `model1` and `one-edge` select several.
let private selects (wanted: string) (figure: Figure) : bool =
    if Reproduction.figures |> List.exists (fun other -> other.Name = wanted) then
        figure.Name = wanted
    else
        $"-{figure.Name}-".Contains($"-{wanted}-", StringComparison.Ordinal)

let private choose (wanted: string list) : Result<Figure list, string> =
    match
        wanted
        |> List.tryFind (fun name -> not (List.exists (selects name) Reproduction.figures))
    with
    | Some unknown -> Error $"No figure is called '{unknown}'. Choose from {names}."
    | None when wanted.IsEmpty -> Ok Reproduction.figures
    | None ->
        Ok(
            Reproduction.figures
            |> List.filter (fun figure -> wanted |> List.exists (fun name -> selects name figure))
        )

/// The bar goes to standard error, and only to a terminal.
let private measureAll (settings: Settings) (figures: Figure list) : Outcome list =
    if Console.IsErrorRedirected then
        List.map (Reproduction.measure settings ignore) figures
    else
        let console =
            AnsiConsole.Create(AnsiConsoleSettings(Out = AnsiConsoleOutput Console.Error))

        console
            .Progress()
            .AutoClear(true)
            .Columns(ProgressBarColumn(), PercentageColumn(), ElapsedTimeColumn(), TaskDescriptionColumn())
            .Start(fun (context: ProgressContext) ->
                let bar =
                    context.AddTask("Starting", true, float (List.sumBy Reproduction.work figures))

                figures
                |> List.map (fun figure ->
                    bar.Description <- figure.Name
                    Reproduction.measure settings (float >> bar.Increment) figure))

let private reproduce (output: TextWriter) (folder: string) (settings: Settings) (figures: Figure list) : unit =
    let clock = Stopwatch.StartNew()
    Directory.CreateDirectory folder |> ignore
    let outcomes = measureAll settings figures
    Reproduction.save folder settings outcomes
    let counts = Page.tally (List.collect _.Findings outcomes)

    output.WriteLine
        $"Claims: {counts[0]} reproduced, {counts[1]} reproduced under a reading, {counts[2]} not reproduced."

    output.WriteLine
        $"Wrote {Path.Join(folder, Reproduction.PageFile)} and its plots in %.0f{clock.Elapsed.TotalSeconds} s."

/// Runs the command, and gives its exit code: 1 if the files cannot be written, and 2 for a wrong call.
let run (output: TextWriter) (errors: TextWriter) (arguments: string[]) : int =
    let option (name: string) (description: string) (fallback: 'T) =
        Option<'T>(name, Description = description, DefaultValueFactory = fun _ -> fallback)

    let trials =
        option "--trials" "Trials for each point, from 10 to 1000000." Experiment.PaperTrials

    let seed =
        option "--seed" "Equal seeds give equal files, on any number of cores." 1L

    let folder =
        option "--output" "The folder for the page, plots and tables." (Path.Join("artifacts", "paper"))

    let wanted =
        Option<string[]>(
            "--figures",
            Description =
                $"The figures to make; all by default. A part of a name, such as model1 or null, selects each figure that has it. Names: {names}.",
            Arity = ArgumentArity.OneOrMore,
            AllowMultipleArgumentsPerToken = true
        )

    let refuse (code: int) (message: string) =
        errors.WriteLine message
        code

    let command =
        RootCommand "Reproduces the tables and figures of the paper, and sets its claims beside them."

    List.iter command.Options.Add [ trials :> Option; wanted; seed; folder ]

    command.SetAction(fun (parsed: ParseResult) ->
        let settings =
            {
                Trials = parsed.GetValue trials
                Seed = parsed.GetValue seed
            }

        let target = parsed.GetValue folder

        match
            choose
                [
                    for list in parsed.GetValue wanted do
                        yield! list.Split ','
                ]
        with
        | Error message -> refuse 2 message
        | Ok _ when settings.Trials < 10 || settings.Trials > 1_000_000 ->
            refuse 2 $"--trials is {settings.Trials}. Give a number from 10 to 1000000."
        | Ok _ when String.IsNullOrWhiteSpace target -> refuse 2 "--output is empty. Name a folder."
        | Ok figures ->
            try
                reproduce output target settings figures
                0
            with
            | :? IOException
            | :? UnauthorizedAccessException
            | :? RadarFileException as error ->
                refuse 1 $"Cannot write to '{target}': {error.Message} Choose another folder with --output.")

    let parsed = command.Parse arguments

    match Seq.tryHead parsed.Errors with
    | Some error -> refuse 2 $"{error.Message} See --help."
    | None ->
        parsed.Invoke(InvocationConfiguration(Output = output, Error = errors, EnableDefaultExceptionHandler = false))

[<EntryPoint>]
let main (arguments: string[]) : int = run Console.Out Console.Error arguments
