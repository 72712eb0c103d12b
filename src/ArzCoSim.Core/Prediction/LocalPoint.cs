using System.Runtime.CompilerServices;
using ArzCoSim.Estimation;
using ArzCoSim.Model;
using ArzCoSim.Roads;

namespace ArzCoSim.Prediction;

/// <summary>An operating point that varies along the lane, and the errors about it. Real waves ride on such a mean.</summary>
internal sealed class LocalPoint : IOperatingPoint
{
    private static readonly PredictorTuning Tuning = PredictorTuning.Default;

    private readonly LaneField lane;
    private readonly OperatingPointSettings settings;
    private readonly WideKernel wide;
    private readonly double[] presence,
        flow,
        standingV,
        standingY;
    private readonly double[] cellPresence,
        cellDensity,
        cellSpeed;

    public LocalPoint(LaneField lane, OperatingPointSettings settings)
    {
        (this.lane, this.settings) = (lane, settings);
        wide = new WideKernel(lane.Grid, Tuning.MeanWidth);
        Waves = new WaveSpeedMeter(lane.Grid, settings.Period);
        ActivationWeight = new ActivationWeight(lane, Waves, settings.Period);
        Local = new LocalModel(lane.Grid.Count).Fill(
            settings.Model.About(0, 0, 0, settings.TimeGap) with
            {
                WaveSpeed = WaveSpeedMeter.UsualSpeed,
            }
        );
        (presence, flow, standingV, standingY) = (Nodes(), Nodes(), Nodes(), Nodes());
        (Congestion, SpeedError, Excess) = (Nodes(), Nodes(), Nodes());
        (cellPresence, cellDensity, cellSpeed) = (Cells(), Cells(), Cells());

        double[] Nodes() => new double[lane.Grid.Count];
        double[] Cells() => new double[wide.Cells.Count];
    }

    public LinearModel Model { get; private set; }

    public double[] Congestion { get; }

    public double CongestedNodes { get; private set; }

    public LocalModel Local { get; }

    /// <summary>A calibration's c6 over the derived one, if it is less; otherwise 1.</summary>
    public double AuthorityShortfall { get; private set; } = 1;

    public WaveSpeedMeter Waves { get; }

    public ActivationWeight ActivationWeight { get; }

    /// <summary>ṽ at each node, m/s: the speed less the local mean, and less what has long stood at that place.</summary>
    public double[] SpeedError { get; }

    /// <summary>y at each node, m/s, likewise: how much faster the traffic drives than its density allows.</summary>
    public double[] Excess { get; }

    public double SpeedAt(double position) => lane.Grid.Interpolate(Local.Speed, position);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MeanOf(ReadOnlySpan<double> profile, ReadOnlySpan<double> engagement)
    {
        double sum = 0,
            weight = 0;
        for (int i = Local.First; i < Local.End; i++)
        {
            sum += presence[i] * engagement[i] * profile[i];
            weight += presence[i] * engagement[i];
        }

        return weight > 0 ? sum / weight : 0;
    }

    public LocalModel Linearise(LocalPlant plant)
    {
        SpeedError.CopyTo(plant.V, 0);
        Excess.CopyTo(plant.Y, 0);
        return Local;
    }

    public void Observe(double accShare)
    {
        FindMeans();
        FindErrors();
        Waves.Add(SpeedError, presence, lane.Freshness);
        FindModel(accShare);
        ActivationWeight.Observe(Congestion, Local.Speed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindMeans()
    {
        double perDensity = 1 / Tuning.OccupiedDensity;
        double[] density = lane.Density,
            speed = lane.Speed;
        for (int i = 0; i < density.Length; i++)
        {
            presence[i] = Bounds.Clamp(density[i] * perDensity, 0, 1);
            flow[i] = density[i] * speed[i];
        }

        wide.Sum(presence, cellPresence);
        wide.Sum(density, cellDensity);
        wide.Sum(flow, cellSpeed);
        for (int cell = 0; cell < cellSpeed.Length; cell++)
        {
            // The density is that of the occupied road, so that the ends of a platoon do not thin it.
            bool isEmpty = cellPresence[cell] < 1e-6;
            cellSpeed[cell] = Math.Max(isEmpty ? 0 : cellSpeed[cell] / cellDensity[cell], ModelSettings.SlowestSpeed);
            cellDensity[cell] = isEmpty ? LaneField.EmptyBelow : cellDensity[cell] / cellPresence[cell];
        }

        wide.Spread(cellDensity, Local.Density);
        wide.Spread(cellSpeed, Local.Speed);
        if (!lane.Grid.IsRing)
        {
            int margin = (int)(Tuning.MarchMargin / lane.Grid.Spacing);
            Local.First = Math.Max(presence.AsSpan().IndexOfAnyExcept(0) - margin, 0);
            Local.End = Math.Min(presence.AsSpan().LastIndexOfAnyExcept(0) + 1 + margin, presence.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindErrors()
    {
        double learnt = 1 - Math.Exp(-settings.Period / Tuning.StandingTime),
            trust = lane.DensityTrust;
        double[] density = lane.Density,
            speed = lane.Speed,
            meanDensity = Local.Density,
            meanSpeed = Local.Speed;
        for (int i = 0; i < density.Length; i++)
        {
            double v = speed[i] - meanSpeed[i];
            double crowding = double.MinNative((density[i] / meanDensity[i]) - 1, 1);
            double y = v + (crowding * (meanSpeed[i] + Local.WaveSpeed[i]));
            SpeedError[i] = presence[i] * (v - standingV[i]);
            Excess[i] = presence[i] * trust * (y - standingY[i]);
            standingV[i] += learnt * SpeedError[i];
            standingY[i] += learnt * Excess[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindModel(double accShare)
    {
        Onset confirming = Tuning.ConfirmingSkill;
        var fade = new DensityFade(settings.CriticalDensity);
        double trust = lane.DensityTrust,
            nodes = 0,
            occupied = 0,
            mass = 0,
            momentum = 0;
        for (int i = 0; i < presence.Length; i++)
        {
            // A density that was inferred from the speed is no proof: there must be waves that run upstream too.
            double wavy = presence[i] * confirming.At(Waves.Skill[i]);
            double dense = fade.At(Local.Density[i]) * (trust + ((1 - trust) * wavy));
            Congestion[i] = i >= Local.First && i < Local.End ? dense : 0;
            double weight = Congestion[i] * presence[i];
            nodes += weight;
            occupied += weight * Local.Density[i];
            mass += weight * lane.Density[i];
            momentum += weight * flow[i];
        }

        CongestedNodes = nodes;
        ModelSettings given = settings.Model;
        lane.WaveSpeed = given.WaveSpeed ?? Waves.LaneSpeed;
        if (mass > 0)
        {
            Model = given.About(occupied / nodes, momentum / mass, accShare, settings.TimeGap) with
            {
                WaveSpeed = lane.WaveSpeed,
            };
            AuthorityShortfall = Math.Min(
                Model.Authority / given.DerivedAuthority(Model.Speed, accShare, settings.TimeGap),
                1
            );
        }

        double slowest = Tuning.SlowestAuthority,
            authorityPerSpeed = Model.Speed > 0 ? Model.Authority / Model.Speed : Local.Authority[0] / slowest;
        for (int i = 0; i < presence.Length; i++)
        {
            Local.WaveSpeed[i] = given.WaveSpeed ?? Waves.Speed[i];
            Local.Authority[i] = authorityPerSpeed * double.MaxNative(Local.Speed[i], slowest);
        }
    }
}
