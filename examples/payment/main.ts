// Builds an ISO 20022 credit transfer from nothing. The schema is full of choices, such as an IBAN
// or another kind of account, and writing refuses both or neither. First generate the models:
//
//   graft generate pain.001.001.09.xsd -o examples/payment/generated.ts

import * as x from "@graft/xml";
import payment from "./generated.ts";

const draft: x.Input<typeof payment> = {
  cstmrCdtTrfInitn: {
    grpHdr: {
      msgId: "2024-02-29-1",
      creDtTm: "2024-02-29T09:30:00",
      nbOfTxs: "1",
      initgPty: { nm: "Corner Café" },
    },
    pmtInf: [{
      pmtInfId: "1",
      pmtMtd: "TRF",
      reqdExctnDt: { dt: "2024-03-01" },
      dbtr: { nm: "Corner Café" },
      dbtrAcct: { id: { iban: "DE89370400440532013000" } },
      dbtrAgt: { finInstnId: { bicfi: "COBADEFFXXX" } },
      cdtTrfTxInf: [{
        pmtId: { endToEndId: "2024-17" },
        amt: { instdAmt: { ccy: "EUR", value: "54.00" } },
        cdtr: { nm: "Holm Tea" },
        cdtrAcct: { id: { iban: "NO9386011117947" } },
        rmtInf: { ustrd: ["Invoice 2024-17"] },
      }],
    }],
  },
};

console.log(x.serialize(payment, draft, { indent: 2 }));
