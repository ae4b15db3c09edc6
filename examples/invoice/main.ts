// Builds a UBL 2.1 invoice from nothing. `Input` lets it name only what it needs, although the
// schema has hundreds of lists. First generate the models from the schemas that OASIS publishes:
//
//   graft generate maindoc/UBL-Invoice-2.1.xsd -o examples/invoice/generated.ts

import * as x from "@graft/xml";
import invoice from "./generated.ts";

const euros = (value: string) => ({ currencyId: "EUR", value });
const party = (name: string) => ({ party: { partyName: [{ name: { value: name } }] } });

const draft: x.Input<typeof invoice> = {
  id: { value: "2024-17" },
  issueDate: { value: "2024-02-29" },
  accountingSupplierParty: party("Holm Tea"),
  accountingCustomerParty: party("Corner Café"),
  legalMonetaryTotal: { payableAmount: euros("54.00") },
  invoiceLine: [{
    id: { value: "1" },
    invoicedQuantity: { unitCode: "KGM", value: "12" },
    lineExtensionAmount: euros("54.00"),
    item: { name: { value: "Assam" } },
  }],
};

console.log(x.serialize(invoice, draft, { indent: 2 }));
