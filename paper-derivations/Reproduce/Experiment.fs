namespace RadarClutter.Paper

open RadarClutter.Core
open RadarClutter.MonteCarlo

/// All that the results depend on.
type Settings = { Trials: int; Seed: int64 }

/// Draws the trials of a case.
module Experiment =
    /// The paper's own number of trials.
    [<Literal>]
    let PaperTrials = 1000

    /// The CPRs of every curve, in dB.
    let cprs: float list = [ 0.0..2.0..22.0 ] @ [ 26.0; 30.0 ]

    let seedOf (settings: Settings) (case: Case) : int64 =
        Trials.seedFor settings.Seed $"{case.Model} {case.Side} {Case.layoutName case}"

    let private planOf (settings: Settings) (case: Case) : TrialPlan =
        Trials.plan settings.Trials (seedOf settings case)

    /// One window. Trials of equal number share their draws across CPRs, readings and rules, so that the differences
    /// between those are not sampling noise.
    let window (settings: Settings) (case: Case) (cprDb: float) (trial: int) : Profile =
        Rule.orFail (Scenario.simulate (seedOf settings case) trial (Case.scenario case cprDb))

    /// What is observed in each trial at one CPR.
    let at (settings: Settings) (case: Case) (cprDb: float) (observe: Profile -> 'T) : 'T[] =
        let scenario = Case.scenario case cprDb

        Rule.orFail (
            Curve.observe (planOf settings case) (fun seed trial -> Scenario.simulate seed trial scenario) observe
        )

    /// For results whose CPR the paper does not give: the trials take the CPRs of the curves in turn.
    let acrossCprs (settings: Settings) (case: Case) (observe: Profile -> 'T) : 'T[] =
        Trials.run settings.Trials (fun trial -> observe (window settings case cprs[trial % cprs.Length] trial))

    /// The probability of correct classification, P_cc, at some CPRs.
    let curve (settings: Settings) (case: Case) (cprsDb: float list) (rule: Rule) : (float * Estimate) list =
        Rule.orFail (
            Curve.classification (planOf settings case) (Case.scenario case) cprsDb (Rule.apply rule >> _.Hypothesis)
        )

    let correct (case: Case) (cprDb: float) (rule: Rule) (settings: Settings) : Estimate =
        snd (curve settings case [ cprDb ] rule).Head

    /// By how much one rule's P_cc exceeds another's on the same windows, averaged over the CPRs of the curves.
    let lead (case: Case) (rule: Rule) (rival: Rule) (settings: Settings) : Estimate =
        let point (rule: Rule) (window: Profile) =
            if Rule.isRight case.Truth rule window then 1.0 else 0.0

        Trials.run settings.Trials (fun trial ->
            cprs
            |> List.map (fun cprDb -> window settings case cprDb trial)
            |> List.averageBy (fun window -> point rule window - point rival window))
        |> Estimate.mean
