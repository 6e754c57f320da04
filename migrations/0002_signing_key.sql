CREATE TABLE "signing_key" (
	"only" boolean PRIMARY KEY DEFAULT true NOT NULL,
	"verifier_key" text NOT NULL
);
