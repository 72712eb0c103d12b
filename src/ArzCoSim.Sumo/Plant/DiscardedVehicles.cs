using System.Text;
using ArzCoSim.Sumo.Traci;
using static ArzCoSim.Sumo.Traci.TraciCommand;

namespace ArzCoSim.Sumo.Plant;

/// <summary>Counts the vehicles that SUMO drops because they could not enter within max-depart-delay.</summary>
/// <remarks>SUMO tells nobody of them. They are those that it loaded, that never arrived, and that it no longer knows.</remarks>
internal sealed class DiscardedVehicles(SumoLink link)
{
    private readonly bool isPossible = SumoXml.ParseTime(link.Option("max-depart-delay")) >= 0;
    private readonly HashSet<string> unarrived = [];

    /// <summary>Null until <see cref="Settle"/>.</summary>
    public int? Count { get; private set; }

    /// <summary>Call after every step.</summary>
    public void Ask(TraciWriter request)
    {
        if (isPossible)
        {
            request.Get(GetSimulation, TraciVariable.LoadedIds);
        }
    }

    public void Read(ref TraciReader reply)
    {
        for (int left = isPossible ? reply.GetList(GetSimulation, TraciVariable.LoadedIds) : 0; left > 0; left--)
        {
            unarrived.Add(Encoding.UTF8.GetString(reply.Utf8()));
        }
    }

    public void NoteArrival(ReadOnlySpan<byte> id)
    {
        if (isPossible)
        {
            unarrived.Remove(Encoding.UTF8.GetString(id));
        }
    }

    public void Settle()
    {
        List<byte[]> ids =
        [
            .. unarrived.Select(Encoding.UTF8.GetBytes).Where(id => id.Length <= TraciWriter.LongestRefusableId),
        ];
        ids.ForEach(id => link.Connection.Request.Get(GetVehicle, TraciVariable.Length, id));
        TraciReader reply = ids.Count > 0 ? link.Connection.Exchange() : default;
        int unknown = 0;
        while (!reply.IsAtEnd)
        {
            unknown += reply.GetDoubleUnlessRefused(GetVehicle, TraciVariable.Length) is null ? 1 : 0;
        }

        Count = unknown;
    }
}
