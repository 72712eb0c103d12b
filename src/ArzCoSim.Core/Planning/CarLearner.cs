using ArzCoSim.Prediction;

namespace ArzCoSim.Planning;

/// <summary>Learns one car's k1, k2 and η from its reports, starting from the fleet's.</summary>
/// <remarks>
/// Least squares on a = k1 e + k2 Δv + b, with e = s - η - τ v for the fleet's η. Both sides pass the same low-pass filter,
/// which keeps the equation and takes out the sensors' noise.
/// </remarks>
internal sealed class CarLearner(FleetResponse fleet, PlannerTuning tuning)
{
    private const double LongestSilence = 3; // s
    private const double Crawl = 1; // m/s
    private const double LongestFollowing = 100; // m; from farther back an ACC only cruises
    private const double WidestFactor = 4; // between a learnt gain and the fleet's
    private const double WidestStandstillError = 15; // m

    private CarView last;
    private double lastTime = double.NegativeInfinity;

    // The filtered e, Δv, 1 and a, and the sums of their products.
    private double e,
        d,
        one,
        a;
    private double ee,
        ed,
        eo,
        dd,
        od,
        oo,
        ea,
        da,
        oa;

    public CarModel Model { get; private set; } = new(fleet.SpacingGain, fleet.SpeedGain, fleet.Standstill);

    /// <summary>Takes a report that was sent at a time (s). One that it has seen changes nothing.</summary>
    public void Add(double time, in CarView car)
    {
        double step = time - lastTime;
        if (step < 1e-6)
        {
            return;
        }

        if (step < LongestSilence && Follows(car) && Follows(last))
        {
            Filter(car, step);
            Accumulate(step);
            Solve();
        }

        (last, lastTime) = (car, time);
    }

    private static bool Follows(in CarView car) => car is { Speed: > Crawl, Spacing: < LongestFollowing };

    private void Filter(in CarView car, double step)
    {
        double taken = step / (step + tuning.LearningFilter),
            speed = (car.Speed + last.Speed) / 2;
        e += taken * (((car.Spacing + last.Spacing) / 2) - fleet.Standstill - (car.Gap * speed) - e);
        d += taken * (((car.LeaderSpeed + last.LeaderSpeed) / 2) - speed - d);
        one += taken * (1 - one);
        a += taken * (((car.Speed - last.Speed) / step) - a);
    }

    private void Accumulate(double step)
    {
        double kept = 1 - Math.Min(step / tuning.LearningMemory, 1),
            miss = a - (fleet.SpacingGain * e) - (fleet.SpeedGain * d);
        (ee, ed, eo) = ((kept * ee) + (step * e * e), (kept * ed) + (step * e * d), (kept * eo) + (step * e * one));
        (dd, od, oo) = ((kept * dd) + (step * d * d), (kept * od) + (step * d * one), (kept * oo) + (step * one * one));
        (ea, da, oa) = (
            (kept * ea) + (step * e * miss),
            (kept * da) + (step * d * miss),
            (kept * oa) + (step * one * miss)
        );
    }

    // Ridge regression for the departures from the fleet, with b eliminated first.
    private void Solve()
    {
        double perBias = 1 / (oo + tuning.StandstillPrior);
        double m11 = ee + tuning.SpacingGainPrior - (eo * eo * perBias),
            m12 = ed - (eo * od * perBias),
            m22 = dd + tuning.SpeedGainPrior - (od * od * perBias),
            r1 = ea - (eo * oa * perBias),
            r2 = da - (od * oa * perBias),
            determinant = (m11 * m22) - (m12 * m12);
        double k1 = Near(fleet.SpacingGain, ((r1 * m22) - (r2 * m12)) / determinant),
            k2 = Near(fleet.SpeedGain, ((r2 * m11) - (r1 * m12)) / determinant);
        double bias = (oa - (eo * (k1 - fleet.SpacingGain)) - (od * (k2 - fleet.SpeedGain))) * perBias;
        Model = new CarModel(
            k1,
            k2,
            fleet.Standstill - Math.Clamp(bias / k1, -WidestStandstillError, WidestStandstillError)
        );
    }

    private static double Near(double gain, double change) =>
        Math.Clamp(gain + change, gain / WidestFactor, gain * WidestFactor);
}
