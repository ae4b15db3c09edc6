// The links in the real files, as each format's own rules give them. None comes from the command:
// xmllint counts the matches of each XPath, and the test holds the figures here to its count.

/** Where references are, how many, the names of what they lead to, and how to break one. */
export type Referring = [
  xpath: string,
  count: number,
  targets: string,
  broken?: [good: string | RegExp, bad: string],
];

const named = (name: string) => `//*[local-name()="${name}"]`;
const attribute = (name: string) => `//@*[local-name()="${name}"]`;
/** Puts a letter before the first value of an attribute, after any `#` or `#//`. */
const spoil = (name: string): [RegExp, string] => [RegExp(`( ${name}="(?:#//|#)?)`), "$1Z"];

export const LINKS: Record<string, Referring[]> = {
  "android/AndroidManifest.xml": [],
  "android/fragment_transaction_form.xml": [[
    attribute("nextFocusDown"),
    2,
    "EditText org.gnucash.android.ui.util.widget.CalculatorEditText",
    ['Down="@+id/input_description', 'Down="@+id/gone'],
  ]],
  "android/strings.xml": [
    ['//item[starts-with(., "@string/")]', 3, "string", ["@string/nav_all", "@string/gone"]],
  ],
  "drawio/data-flow.drawio": [
    ["//@parent", 68, "mxCell", ['parent="1"', 'parent="9"']],
    ["//@source", 36, "mxCell UserObject", spoil("source")],
    ["//@target", 36, "mxCell UserObject", spoil("target")],
  ],
  "ecore/Ecore.ecore": [
    ["//@eType", 139, "eClassifiers", spoil("eType")],
    ["//@eSuperTypes", 16, "eClassifiers", spoil("eSuperTypes")],
    ["//@eOpposite", 16, "eStructuralFeatures", spoil("eOpposite")],
    ["//@eClassifier", 9, "eClassifiers", spoil("eClassifier")],
    ["//@eExceptions", 1, "eClassifiers", spoil("eExceptions")],
  ],
  "ecore/library.ecore": [
    ["//@eType", 6, "eClassifiers", spoil("eType")],
    ["//@eOpposite", 2, "eStructuralFeatures", spoil("eOpposite")],
  ],
  "gedcomx/census.xml": [],
  "gedcomx/relationships.xml": [["//@resource", 4, ""]],
  "gedcomx/spec.xml": [
    ["//@resource", 3, "agent person", spoil("resource")],
    ["//@description", 7, "place sourceDescription", spoil("description")],
  ],
  "gexf/les_miserables.gexf": [
    ["//@source", 254, "node", [' source="1.0"', ' source="999.0"']],
    ["//@target", 254, "node", spoil("target")],
    ["//@for", 154, "attribute", spoil("for")],
  ],
  "gnucash/simpleTransactionImport.xml": [
    [named("parent"), 4, "account", [/(<act:parent type="guid">)/, "$1f"]],
    ['//*[name()="split:account"]', 2, "account", [/(<split:account type="guid">)/, "$1f"]],
    ['//*[name()="act:commodity" or name()="trn:currency"]/*[local-name()="id"]', 6, "commodity"],
  ],
  "graphml/miserables.graphml": [
    ["//@key", 870, "key", spoil("key")],
    ["//@source", 254, "node", [' source="1"', ' source="200"']],
    ["//@target", 254, "node", spoil("target")],
  ],
  "kml/styles.kml": [[
    `${named("styleUrl")}[starts-with(., "#")]`,
    9,
    "CascadingStyle StyleMap",
    ["<styleUrl>#", "<styleUrl>#Z"],
  ]],
  "plist/Info.plist": [],
  "pom/pom.xml": [],
  "soap/multi_ref.xml": [["//@href", 9, "multiRef", spoil("href")]],
  "storyboard/Main.storyboard": [
    [
      "//@destination",
      14,
      "imageView navigationController tableViewController",
      spoil("destination"),
    ],
    ["//@textLabel | //@detailTextLabel", 13, "label", spoil("textLabel")],
    ["//@tableViewCell", 12, "tableViewCell", spoil("tableViewCell")],
    ["//@initialViewController | //@reference | //@image", 3, "image segue splitViewController"],
  ],
  "svg/badge.svg": [[
    '//@*[starts-with(., "url(#")]',
    2,
    "clipPath linearGradient",
    ["url(#b)", "url(#c)"],
  ]],
  "svg/spring-logo.svg": [],
  "urdf/07-physics.urdf": [
    ["//@link", 30, "link", spoil("link")],
    ["//visual/material/@name", 11, "material", ['"white"/>', '"pink"/>']],
  ],
  "xliff/validators.de.xlf": [],
  "xmi/a1.xmi": [["//@refa", 1, "a", ["@a.0", "@a.1"]]],
  "xmi/b1.xmi": [],
  "xmi/testEMF.xmi": [
    ["//@eSuperTypes", 6, "eClassifiers", spoil("eSuperTypes")],
    ["//@eType", 2, "eClassifiers", spoil("eType")],
  ],
  "xstream/currency_sample.xml": [[
    "//@reference",
    51,
    "account account-transaction accountTransaction crossEntry date portfolio " +
    "portfolio-transaction root security",
    ['securities/security[2]"', 'securities/security[3]"'],
  ]],
};

/** An excerpt, whose two people are in no file. */
export const DANGLING: Record<string, number[]> = { "gedcomx/relationships.xml": [3, 4, 63, 64] };

/** References that an inferred model keeps as text, since it could not write them back. */
export const LEFT_AS_TEXT: Record<string, number> = {
  "gedcomx/relationships.xml": 4,
  // These have a `class` attribute beside their path, and a shared object's reference has no other.
  "xstream/currency_sample.xml": 9,
};
