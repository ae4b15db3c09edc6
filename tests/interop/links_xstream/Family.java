import com.thoughtworks.xstream.XStream;
import com.thoughtworks.xstream.io.xml.DomDriver;
import java.io.File;
import java.util.ArrayList;
import java.util.List;

/** Writes a cyclic family with XStream, or reads one and describes its links. */
public class Family {
  static class Person {
    String name;
    Person spouse;
    Person mother;
    List<Person> children = new ArrayList<>();
  }

  static Person person(String name, Person mother) {
    Person person = new Person();
    person.name = name;
    person.mother = mother;
    if (mother != null) mother.children.add(person);
    return person;
  }

  static Person sample() {
    Person agnes = person("Agnes", null);
    agnes.spouse = person("Viktor", null);
    agnes.spouse.spouse = agnes;
    person("Bela", agnes);
    person("Mira", person("Cora", agnes));
    agnes.spouse.children.addAll(agnes.children);
    return agnes;
  }

  /** One line for each object that can be reached, so that a copy would show as one more. */
  static void describe(Person root) {
    List<Person> all = new ArrayList<>(List.of(root));
    for (int i = 0; i < all.size(); i++) {
      Person person = all.get(i);
      List<Person> kin = new ArrayList<>();
      kin.add(person.spouse);
      kin.add(person.mother);
      if (person.children != null) kin.addAll(person.children);
      StringBuilder line = new StringBuilder(person.name + ":");
      for (Person other : kin) {
        if (other != null && !all.contains(other)) all.add(other);
        line.append(" ").append(other == null ? "-" : other.name);
      }
      System.out.println(line);
    }
  }

  /** The arguments are "relative" or "absolute" to write, or else the file to read. */
  public static void main(String[] args) {
    XStream xstream = new XStream(new DomDriver());
    xstream.setClassLoader(Family.class.getClassLoader());
    xstream.alias("person", Person.class);
    xstream.allowTypes(new Class[] { Person.class });
    if (args[0].equals("absolute")) xstream.setMode(XStream.SINGLE_NODE_XPATH_ABSOLUTE_REFERENCES);
    if (args[0].endsWith(".xml")) describe((Person) xstream.fromXML(new File(args[0])));
    else System.out.print(xstream.toXML(sample()));
  }
}
