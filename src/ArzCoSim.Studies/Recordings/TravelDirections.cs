using System.Runtime.InteropServices;
using ArzCoSim.Identification;

namespace ArzCoSim.Studies.Recordings;

/// <summary>Finds which way each vehicle goes, from its points in any order.</summary>
/// <remarks>Only moves that agree with the speeds count, so the jump at a ring's seam or a reused name does not.</remarks>
internal sealed class TravelDirections
{
    private const double Moving = 1; // m/s

    private readonly Dictionary<long, Tally> vehicles = [];
    private long signsOfSpeeds;

    /// <summary>How many vehicles have rising positions.</summary>
    public int Onward => vehicles.Values.Count(each => each.Way > 0);

    /// <summary>Whether those have negative speeds, as velocities along an axis that was reversed do.</summary>
    public bool HasNegativeSpeeds => signsOfSpeeds < 0;

    /// <summary>The change of position between two points, over that which the size of their speeds gives.</summary>
    public static double DistanceOverSpeeds(in TrackPoint from, in TrackPoint to) =>
        2 * (to.Position - from.Position) / ((to.Time - from.Time) * Math.Abs(from.Speed + to.Speed));

    /// <summary>The vehicles whose positions fall. One that is not seen to move goes the way of its lane.</summary>
    public HashSet<long> FindOncoming()
    {
        var lanes = vehicles
            .Values.AggregateBy(each => each.Last.Lane, 0, (sum, each) => sum + each.Way)
            .ToDictionary();
        bool IsOncoming(Tally each) =>
            each.Way == 0
                ? lanes[each.Last.Lane] < 0 || each.Last.Speed * Math.Sign(signsOfSpeeds) < -Moving
                : each.Way < 0;
        return vehicles.Values.Any(each => each.Way < 0)
            ? [.. vehicles.Where(each => IsOncoming(each.Value)).Select(each => each.Key)]
            : [];
    }

    public void Add(in TrackPoint point)
    {
        ref Tally tally = ref CollectionsMarshal.GetValueRefOrAddDefault(vehicles, point.Vehicle, out bool isKnown);
        double ratio = isKnown && Math.Abs(point.Speed) > Moving ? DistanceOverSpeeds(tally.Last, point) : 0;
        if (ratio is > 0.5 and < 2)
        {
            tally.Rises++;
            signsOfSpeeds += Math.Sign(point.Speed);
        }

        tally.Falls += ratio is < -0.5 and > -2 ? 1 : 0;
        tally.Last = point;
    }

    private record struct Tally(TrackPoint Last, long Rises, long Falls)
    {
        /// <summary>1 onward, -1 oncoming, and 0 if it is not seen to move.</summary>
        public readonly int Way => Falls > 4 * Rises ? -1 : Math.Sign(Rises);
    }
}
