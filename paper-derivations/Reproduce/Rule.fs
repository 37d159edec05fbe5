namespace RadarClutter.Paper

open RadarClutter.Core

/// A classifier under the name that plots give it.
[<NoEquality; NoComparison>]
type Rule =
    { Name: string; Classifier: Classifier }

module Rule =
    /// The rank of the clutter in all of the paper's examples.
    [<Literal>]
    let TrueRank = 3

    /// The experiments are fixed and valid, so an error here is a fault in the product.
    let orFail (result: Result<'T, ClutterError>) : 'T =
        result |> Result.defaultWith (fun error -> invalidOp error.Message)

    let create (name: string) (options: Options) : Rule =
        {
            Name = name
            Classifier = orFail (Classifier.create options)
        }

    /// The same rule with other options.
    let changed (change: Options -> Options) (rule: Rule) : Rule =
        create rule.Name (change rule.Classifier.Options)

    let private atTrueRank (name: string) (method: Method) : Rule =
        create
            name
            { Options.defaults with
                Method = method
                Rank = Some TrueRank
            }

    let criteria: Criterion list =
        [ Criterion.Aic; Criterion.Gic 2.0; Criterion.Gic 4.0; Criterion.Bic ]

    let criterionName (criterion: Criterion) : string =
        match criterion with
        | Criterion.Aic -> "AIC"
        | Criterion.Gic rho -> $"GIC{rho}"
        | Criterion.Bic -> "BIC"

    /// Model 1's two readings, the printed one first.
    let floors: float list = [ 0.0; 1.0 ]

    let model1 (floor: float) (criterion: Criterion) : Rule =
        Method.Model1
            { Options.model1 with
                Criterion = criterion
                GainFloor = floor
            }
        |> atTrueRank $"{criterionName criterion}, floor {floor}"

    let model2 (criterion: Criterion) : Rule =
        atTrueRank (criterionName criterion) (Method.Model2 criterion)

    /// A model's rule under each of its readings, the printed one first, with the words that tell the readings apart.
    let readings (model: int) (criterion: Criterion) : (string list * Rule) list =
        if model = 1 then
            [ for floor in floors -> [ $"floor {floor}" ], model1 floor criterion ]
        else
            [ [], model2 criterion ]

    /// The default method as a user gets it: it is not told the rank, or that the clutter is Gaussian.
    let auto: Rule = create "Auto" Options.defaults

    /// Classifies a simulated window, whose cells under test lie between two whole sides.
    let apply (rule: Rule) (window: Profile) : Classification =
        let side = rule.Classifier.Options.TrainingPerSide

        orFail (
            Classifier.classify
                rule.Classifier
                window
                {
                    Start = side
                    End = window.Cells.End - side
                }
        )

    /// Auto has one name for the layout that the paper's models call partially homogeneous and heterogeneous.
    let isRight (truth: Hypothesis) (rule: Rule) (window: Profile) : bool =
        match (apply rule window).Hypothesis with
        | Hypothesis.PartiallyHomogeneous when truth.IsHeterogeneous -> true
        | said -> said = truth
