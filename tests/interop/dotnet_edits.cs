// Writes a few small graphs with .NET's serializers, and says what they read from a document.

using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.Serialization;
using System.Xml.Serialization;

public class Basket {
  [XmlArray(IsNullable = true)] public string[] Items;
}

public enum Status { Open, Paid }

public class Order {
  [XmlAttribute] public int Number;
  public Status Status;
  public List<string> Notes = new List<string>();
}

[DataContract(Namespace = "urn:example:crew", IsReference = true)]
public class Sailor {
  [DataMember] public int Key;
  [DataMember] public Sailor Mate;
}

[DataContract(Namespace = "urn:example:crew")]
public class Crew {
  [DataMember] public List<Sailor> Sailors;
}

static class Edits {
  static readonly XmlSerializer Baskets = new XmlSerializer(typeof(Basket));
  static readonly DataContractSerializer Crews = new DataContractSerializer(typeof(Crew));
  static readonly XmlSerializer Orders = new XmlSerializer(typeof(Order));
  static readonly DataContractSerializer Stocks =
    new DataContractSerializer(typeof(Dictionary<string, int>));

  static void Write(string kind, Stream output) {
    if (kind == "basket") {
      Baskets.Serialize(output, new Basket());
      return;
    }
    if (kind == "order") {
      Orders.Serialize(output, new Order { Number = 7 });
      return;
    }
    if (kind == "stock") {
      Stocks.WriteObject(output, new Dictionary<string, int> { { "tea", 3 } });
      return;
    }
    var first = new Sailor { Key = 7 };
    first.Mate = new Sailor { Key = 1, Mate = first };
    Crews.WriteObject(output, new Crew { Sailors = new List<Sailor> { first, first.Mate } });
  }

  // A sailor is shown as its key and the place of its mate, which is found by identity.
  static string Describe(string kind, Stream input) {
    if (kind == "basket") {
      var items = ((Basket)Baskets.Deserialize(input)).Items;
      return items == null ? "null" : "[" + string.Join(",", items) + "]";
    }
    if (kind == "order") {
      var order = (Order)Orders.Deserialize(input);
      return order.Number + " " + order.Status + " " + string.Join(",", order.Notes);
    }
    if (kind == "stock") return string.Join("", (Dictionary<string, int>)Stocks.ReadObject(input));
    var all = ((Crew)Crews.ReadObject(input)).Sailors;
    return string.Join(" ", all.ConvertAll(one => one.Key + ">" + all.IndexOf(one.Mate)));
  }

  static void Main(string[] args) {
    if (args.Length == 1) Write(args[0], Console.OpenStandardOutput());
    else Console.Write(Describe(args[0], File.OpenRead(args[1])));
  }
}
