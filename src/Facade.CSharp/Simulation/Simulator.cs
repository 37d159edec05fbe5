namespace RadarClutter;

/// <summary>Draws radar data whose truth is known. The same seed and look give the same samples, and any others independent ones.</summary>
public static class Simulator
{
    /// <summary>Draws a window: leading cells, cells under test and lagging cells, in range order from 0.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range, or the splits do not suit the hypothesis.</exception>
    public static RangeProfile Draw(Scenario scenario, long seed, int look = 0)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        return new(Core.ScenarioModule.simulate(seed, look, scenario.ToCore()).OrThrow());
    }

    /// <summary>Draws a range profile.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public static RangeProfile Draw(Scene scene, long seed, int look = 0)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return new(Core.SceneModule.simulate(seed, look, scene.ToCore()).OrThrow());
    }

    /// <summary>Draws a pulse-Doppler look. A frozen texture is the same in all the looks of a seed.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public static RangeProfile Draw(DopplerScene scene, long seed, int look = 0)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return new(Core.DopplerSceneModule.simulate(seed, look, scene.ToCore()).OrThrow());
    }
}
