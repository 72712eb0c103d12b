namespace ArzCoSim.Sumo.Scenarios;

/// <summary>SUMO's tripinfo output. Only there can a vehicle that a calibrator or vaporizer took be told from one that arrived.</summary>
internal sealed class TripRecords(string path)
{
    /// <summary>Call once SUMO has ended. Null if the user has them written in a form that we cannot read.</summary>
    public int? CountTakenOff(Warnings warnings)
    {
        int count = 0;
        try
        {
            SumoXml.Read(path, xml => count += xml["vaporized"] is "calibrator" or "vaporizer" ? 1 : 0);
            return count;
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            warnings.Add(
                "The vehicles that a calibrator or vaporizer removed could not be counted. Let tripinfo-output be an XML file."
            );
            return null;
        }
    }
}
