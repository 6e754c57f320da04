// open-cosigned KEY NOTE checks a witness's cosignature with torchwood's verifier, and prints the witness's name.
package main

import (
	"crypto"
	"crypto/ed25519"
	"encoding/base64"
	"fmt"
	"log"
	"os"
	"strings"

	"filippo.io/torchwood"
	"golang.org/x/mod/sumdb/note"
)

// torchwood makes a verifier only from a signer, so this is a signer that has only its public half.
type publicHalf struct {
	crypto.Signer
	key ed25519.PublicKey
}

func (half publicHalf) Public() crypto.PublicKey { return half.key }

func must[Value any](value Value, err error) Value {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	fields := strings.SplitN(os.Args[1], "+", 3)
	typed := must(base64.StdEncoding.DecodeString(fields[2]))
	signer := must(torchwood.NewCosignatureSigner(fields[0], publicHalf{key: typed[1:]}))
	opened := must(note.Open([]byte(os.Args[2]), note.VerifierList(signer.Verifier())))
	fmt.Println(opened.Sigs[0].Name)
}
